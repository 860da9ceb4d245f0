name: rozevink
description: >-
  Shoulder-elbow coordination while pulling a weight across a table (Rozevink et al. 2023), once with each arm before and after training
  (label time, pre or post). It takes the angles shoulder_abduction and elbow_flexion, or inertial sensors with an n-pose.
tasks:
  pull: From a straight elbow, slide a 0.5 kg weight straight towards the body.
analysis:
  synchronizer:
    task: pull
  kinematics:
    shoulder_form: frontal
    angle_cutoff_hz: 7
    coupling: {proximal: shoulder_abduction, distal: elbow_flexion}
    tasks:
      pull: {main_angle: elbow_flexion, crop_angle: elbow_flexion, angles: [shoulder_abduction, elbow_flexion]}
