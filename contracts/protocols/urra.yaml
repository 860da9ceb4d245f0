name: urra
description: >-
  Muscle synergies of both arms in six one-joint movements, without and with a mirror (Urra). Each arm has one recording per
  condition, labelled `feedback: none` or `feedback: mirror`. Events list either single movements or whole sets.
tasks:
  shoulder-abduction: Raise the straight arm sideways to 90°.
  shoulder-adduction: Lower it again.
  external-rotation: With the elbow bent 90° at the side, turn the forearm outwards.
  internal-rotation: Turn it back.
  elbow-flexion: Bend the elbow to 90°.
  elbow-extension: Straighten it again.
  abduction-set: Alternate shoulder abduction and adduction on a cue, 30 times (patients 20).
  rotation-set: Alternate external and internal rotation in the same way.
  elbow-set: Alternate elbow flexion and extension in the same way.
analysis:
  synchronizer:
    tasks:
      abduction-set: {detector: speed, outward_task: shoulder-abduction, return_task: shoulder-adduction,
                      sensors: [finger, hand, wrist_radial, shoulder_abduction, upper_arm]}
      rotation-set: {detector: speed, outward_task: external-rotation, return_task: internal-rotation,
                     sensors: [finger, hand, wrist_radial, shoulder_rotation, forearm]}
      elbow-set: {detector: speed, outward_task: elbow-flexion, return_task: elbow-extension,
                  sensors: [finger, hand, wrist_radial, elbow_flexion, forearm]}
  kinematics:
    markers: {forward_axis: -x, up_axis: y}
    angle_cutoff_hz: 6
    coupling: {enabled: false}
    shoulder_forms: {shoulder-abduction: frontal, shoulder-adduction: frontal}
    tasks:
      shoulder-abduction: {main_angle: shoulder_abduction, compensatory_angle: -trunk_lateral_flexion, angles: [shoulder_abduction]}
      shoulder-adduction: {main_angle: shoulder_abduction, compensatory_angle: -trunk_lateral_flexion, angles: [shoulder_abduction]}
      external-rotation: {main_angle: shoulder_rotation, compensatory_angle: -shoulder_flexion, angles: [shoulder_rotation]}
      internal-rotation: {main_angle: shoulder_rotation, compensatory_angle: -shoulder_flexion, angles: [shoulder_rotation]}
      elbow-flexion: {main_angle: elbow_flexion, compensatory_angle: shoulder_flexion, angles: [elbow_flexion]}
      elbow-extension: {main_angle: elbow_flexion, compensatory_angle: shoulder_flexion, angles: [elbow_flexion]}
    mean_curves: {enabled: true}
  emg-processing:
    # The 50 Hz high-pass is the thesis's. It removes some true EMG, and raises the median frequency.
    filter: {high_pass_hz: 50, high_pass_order: 6, low_pass_hz: 450, low_pass_order: 4, notch_width_hz: 1.67, notch_order: 1}
    envelope: {low_pass_hz: 20, low_pass_order: 4, moving_mean_s: 0.35, rate_hz: 200}
    measures: [mean-activity, duration, recruitment, median-frequency]
  synergy-analysis:
    max_rank: 8
    rank: 2
    stages: true
