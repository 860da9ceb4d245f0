name: n-pose
description: Any movement, after a few seconds of standing still with the arms hanging and the palms towards the thighs.
analysis:
  kinematics:
    calibration: {method: n-pose, opening_pose: true}
