name: bhagubai-fma
description: >-
  Four items of the Fugl-Meyer assessment, seated, three times each, with up to eight inertial sensors on one arm (Bhagubai 2019).
  Ten calibration items come first. Every trial begins and ends at rest.
tasks:
  flexor-synergy: Bring the hand to the ear on the same side, with the forearm supinated.
  shoulder-flexion: Raise the straight arm forward to 90°.
  shoulder-abduction: Raise the straight arm sideways to 90°.
  wrist: Hold the straight arm forward at 70°, and flex and extend the wrist as far as it goes.
analysis:
  kinematics:
    # While a posture is held, the direction of the steps is noise.
    coupling: {min_step_deg: 0.2}
    calibration:
      method: bhagubai
      neutral_item: '9'
      bend_item: '10'
      items:
        '1': {pose: y, segments: [hand, index, middle], instruction: Hand flat on a table.}
        '2': {pose: x, segments: [hand, index, middle], instruction: 'Hand on its edge, thumb up, elbow at 90°.'}
        '3': {pose: x, segments: [thumb], instruction: Thumb flat on a table.}
        '4': {pose: y, segments: [thumb], instruction: 'Thumb on its side, hand pronated.'}
        '5': {pose: y, segments: [forearm], instruction: 'Forearm level, palm down.'}
        '6': {movement: -z, segments: [forearm], instruction: 'Pronate, starting supinated.'}
        '7': {pose: z, segments: [upper_arm], instruction: 'Upper arm at the side, elbow at 90°.'}
        '8': {pose: y, segments: [upper_arm], instruction: 'Shoulder abducted 90°, elbow at 90°.'}
        '9': {pose: z, segments: [sternum, shoulder], instruction: 'Stand straight, arm hanging.'}
        '10': {movement: y, segments: [sternum, shoulder], instruction: Bend forward at the hips with the arm locked to the trunk.}
    shoulder_form: sagittal
    shoulder_forms: {flexor-synergy: frontal, shoulder-flexion: sagittal, shoulder-abduction: frontal, wrist: sagittal}
    tasks:
      flexor-synergy:
        main_angle: shoulder_abduction
        events: hold
        # Full elbow flexion is read as 130°.
        targets_deg: {shoulder_abduction: 90, elbow_flexion: 130, forearm_pronation: -90}
        at_least: [shoulder_abduction, elbow_flexion]
      shoulder-flexion:
        main_angle: shoulder_flexion
        coupling_proximal: shoulder_flexion
        events: hold
        targets_deg: {shoulder_flexion: 90, shoulder_abduction: 0, elbow_flexion: 0, forearm_pronation: 0, wrist_flexion: 0,
                      index_flexion: 0, middle_flexion: 0}
        unwanted_angles: [elbow_flexion, shoulder_abduction]
      shoulder-abduction:
        main_angle: shoulder_abduction
        events: hold
        targets_deg: {shoulder_abduction: 90, shoulder_flexion: 0, elbow_flexion: 0, forearm_pronation: 0, wrist_flexion: 0,
                      index_flexion: 0, middle_flexion: 0}
        unwanted_angles: [elbow_flexion, forearm_pronation]
      wrist:
        main_angle: shoulder_flexion
        coupling_proximal: shoulder_flexion
        events: hold
        swinging_angle: wrist_flexion
        targets_deg: {shoulder_flexion: 70, elbow_flexion: 0}
  statistics:
    groups:
      impairment: {score: fma_arm, up_to: [22], names: [more-impaired, less-impaired]}
    comparisons:
      arms:
        title: Affected against unaffected arm
        measures: &postures [hold_angle, peak_flexion, peak_extension]
      arms-by-impairment:
        title: Affected against unaffected arm, within each impairment group
        measures: *postures
        by: [impairment]
      arms-as-published:
        title: Affected against unaffected arm, with every repetition as an observation
        as_published: true
        enabled: false
        measures: *postures
        by: [impairment]
        unit_of_analysis: [participant, repetition]
      arm-curves:
        title: Affected against unaffected arm, over the whole movement
        test: paired-curves
        measures: [angle]
        targets: [shoulder_flexion, shoulder_abduction, elbow_flexion]
      impairment:
        title: More against less impaired participants
        test: mann-whitney
        measures: *postures
        factor: impairment
        levels: [more-impaired, less-impaired]
