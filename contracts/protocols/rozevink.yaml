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
  statistics:
    comparisons:
      arms:
        title: Most against least affected arm
        measures: &outcomes [range_of_motion, duration, phase_share, phase_transitions]
      training:
        title: After against before training
        measures: *outcomes
        factor: time
        levels: [post, pre]
      change:
        title: The most affected arm's change against the least affected arm's
        measures: *outcomes
        change: {factor: time, from: pre, to: post}
      arm-curves:
        title: Most against least affected arm, over the whole movement
        test: paired-curves
        measures: [angle]
