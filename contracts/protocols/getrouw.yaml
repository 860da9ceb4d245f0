name: getrouw
description: >-
  Fugl-Meyer arm tasks, seated, three times each, with eight inertial sensors, three fingertip force sensors and seven muscles (Getrouw).
  The label condition is unaffected or affected. The arm rests with the elbow straight before and after each trial. The muscles are
  biceps, triceps_lateral, triceps_long, deltoid_medial, deltoid_anterior, flexor_carpi_radialis and extensor_carpi_radialis.
tasks:
  flexor-synergy: Bring the hand to the ear on the same side, fully supinated.
  shoulder-flexion: Raise the straight arm forward to 90°, with the forearm neutral.
  shoulder-abduction: Raise the straight arm sideways to 90°.
  wrist: With the straight arm 30° forward, extend and flex the wrist fully, several times.
  spherical-grip: With the elbow at 90°, hold a tennis ball against a tug.
  cylinder: Grasp a cylinder, lift it straight up, put it down and let go.
analysis:
  synchronizer:
    trials_between_resets: true
    tasks:
      flexor-synergy: {detector: gyroscope, sensors: [forearm, hand]}
      shoulder-flexion: {detector: gyroscope, sensors: [forearm, hand]}
      shoulder-abduction: {detector: gyroscope, sensors: [forearm, hand]}
      wrist: {detector: gyroscope, sensors: [hand, forearm]}
      spherical-grip: {detector: gyroscope, sensors: [hand, forearm]}
      cylinder: {detector: gyroscope, sensors: [hand, forearm]}
  kinematics:
    # While a posture is held, the direction of the steps is noise.
    coupling: {min_step_deg: 0.2}
    calibration:
      method: getrouw
      neutral_item: '12'
      # Items 11 and 14 assume a pronation of exactly 90°, and their angle to the long axis cannot show an error in it.
      pairs: {forearm: 10+12}
      # Any two items on different axes calibrate a segment. The set `eight` is the thesis's smallest that serves all.
      items:
        '1': {pose: y, segments: [index, middle], instruction: Fingers lying flat.}
        '2': {movement: -x, segments: [index, middle], instruction: Flex and extend the fingers.}
        '3': {pose: x, segments: [thumb], instruction: Thumb lying flat.}
        '4': {movement: y, segments: [thumb], instruction: Flex and extend the thumb.}
        '5': {pose: y, segments: [index, middle, hand], instruction: Palm down on a table.}
        '6': {pose: x, segments: [index, middle, hand], sets: [eight], instruction: Hand on its ulnar edge.}
        '7': {pose: -y, segments: [thumb], sets: [eight], instruction: Left thumb on its left side; mirrored for the right.}
        '8': {movement: -x, segments: [index, middle, hand], instruction: Flex and extend the wrist.}
        '9': {movement: -z, segments: [index, middle, hand, forearm], sets: [eight], instruction: Pronate and supinate.}
        '10': {movement: -y, segments: [index, middle, hand, forearm], instruction: Flex and extend the elbow; forearm neutral.}
        '11': {movement: x, segments: [index, middle, hand, forearm], sets: [eight], instruction: Bend the elbow; palm down.}
        '12': {pose: z, segments: [thumb, index, middle, hand, forearm, upper_arm], sets: [eight], instruction: Arm hanging straight.}
        '13': {pose: x, segments: [index, middle, hand, forearm], instruction: Elbow at 90°; forearm neutral.}
        '14': {pose: y, segments: [index, middle, hand, forearm], instruction: Elbow at 90°; forearm pronated.}
        '15': {pose: z, segments: [upper_arm], same_as: '12', instruction: Upper arm vertical; elbow at 90°.}
        '16': {pose: y, segments: [upper_arm], instruction: Shoulder abducted 90°; elbow at 90°.}
        '17': {pose: x, segments: [upper_arm], instruction: Shoulder flexed 90°; elbow at 90°.}
        '18': {movement: x, segments: [upper_arm], instruction: Abduct and adduct the shoulder; elbow at 90°.}
        '19': {movement: -y, segments: [upper_arm], sets: [eight], instruction: Flex and extend the shoulder; elbow at 90°.}
        '20': {movement: -z, segments: [upper_arm], instruction: Rotate inwards and outwards; shoulder and elbow at 90°.}
        '21': {pose: z, segments: [sternum, shoulder], instruction: Stand upright.}
        '22': {pose: -x, segments: [sternum, shoulder], instruction: Trunk bent forward 90°.}
        # It tilts too little to show its axis.
        '23': {pose: -y, segments: [sternum, shoulder], excluded: true, instruction: Trunk leaning 35° to the left.}
        '24': {movement: y, segments: [sternum, shoulder], sets: [eight], instruction: Flex and extend the trunk.}
        '25': {movement: z, segments: [sternum, shoulder], sets: [eight], instruction: Twist to the left and the right.}
        '26': {movement: -x, segments: [sternum, shoulder], instruction: Bend to the left and the right.}
    shoulder_form: sagittal
    shoulder_forms: {flexor-synergy: frontal, shoulder-abduction: frontal}
    detrend: zero-ends
    tasks:
      flexor-synergy:
        main_angle: shoulder_abduction
        events: hold
        targets_deg: {shoulder_abduction: 90, elbow_flexion: 90, forearm_pronation: -90}
        at_least: [shoulder_abduction, elbow_flexion]
      shoulder-flexion:
        main_angle: shoulder_flexion
        coupling_proximal: shoulder_flexion
        events: hold
        targets_deg: {shoulder_flexion: 90, shoulder_abduction: 0, elbow_flexion: 0}
        unwanted_angles: [elbow_flexion, shoulder_abduction]
      shoulder-abduction:
        main_angle: shoulder_abduction
        events: hold
        targets_deg: {shoulder_abduction: 90, elbow_flexion: 0, forearm_pronation: 0}
        unwanted_angles: [elbow_flexion, forearm_pronation]
      wrist:
        main_angle: shoulder_flexion
        coupling_proximal: shoulder_flexion
        events: hold
        swinging_angle: wrist_flexion
        swing_target_deg: 45
        targets_deg: {shoulder_flexion: 30, elbow_flexion: 0}
      spherical-grip:
        main_angle: elbow_flexion
        events: hold
        targets_deg: {elbow_flexion: 90, wrist_flexion: 0}
      cylinder:
        main_angle: elbow_flexion
        events: hold
        targets_deg: {shoulder_abduction: 0, wrist_flexion: 0}
  emg-processing:
    filter: {high_pass_hz: 30, high_pass_order: 2, notch_hz: 50, notch_width_hz: 1, notch_order: 2, hum: notch, remove_ecg: false}
    envelope: {low_pass_hz: 6, low_pass_order: 2, rate_hz: 200}
    normalisation: none
    measures: [mean-activity, coactivation, cocontraction, onset]
  synergy-analysis:
    # Only one arm is recorded.
    compare_arms: false
  statistics:
    comparisons:
      angles:
        title: Peak angles, unaffected against affected condition
        measures: [peak_angle]
        targets: [shoulder_abduction, shoulder_flexion, elbow_flexion, forearm_pronation, wrist_flexion]
        factor: condition
        levels: [unaffected, affected]
        pool: [arm]
      activity:
        title: Muscle activity and force, unaffected against affected condition
        measures: [mean_activity, mean_force]
        factor: condition
        levels: [unaffected, affected]
        pool: [arm]
      coactivation:
        title: Coactivation, unaffected against affected condition
        measures: [coactivation_peak, coactivation_lag]
        tasks: [flexor-synergy, shoulder-flexion, shoulder-abduction]
        targets: [biceps/deltoid_*, deltoid_anterior/deltoid_medial, deltoid_medial/triceps_*]
        factor: condition
        levels: [unaffected, affected]
        pool: [arm]
      # The thesis had healthy people act both conditions with one arm. This is for patients who were recorded with both.
      arms:
        title: Affected against unaffected arm
        measures: [peak_angle, mean_activity, mean_force, coactivation_peak, coactivation_lag]
        pool: [condition]
