name: drinking
description: >-
  The drinking task (Alt Murphy et al. 2011), at least three times with each arm, from markers, inertial sensors or a body model. Seated,
  with the palms down and the wrists at the table's edge; a cup with 100 mL of water stands in the midline, 30 cm from the edge. Visits
  have the label time, pre or post.
tasks:
  drink: Reach for the cup, take a sip, put it back and return the hand, at your own pace.
  drinks: Several drinks in a row, which are told apart by the hand's path.
analysis:
  synchronizer:
    task: drinks
    tasks:
      drinks: {detector: drinks, outward_task: drink}
  kinematics:
    drinking_task: drink
    shoulder_form: projected
    angle_cutoff_hz: 6
    coupling: {enabled: false}
  statistics:
    comparisons:
      arms:
        title: Affected against unaffected arm
        measures: &outcomes
          - duration
          - movement_units
          - elbow_peak_speed
          - hand_peak_speed
          - trunk_displacement
          - trunk_lean
          - phase_duration
          - time_to_peak_speed_percent
          - least_elbow_flexion
          - greatest_*
          - shoulder_elbow_correlation
        exclude_flags: &unlike [several_sips]
      visits:
        title: The second visit against the first
        measures: *outcomes
        factor: time
        levels: [post, pre]
        exclude_flags: *unlike
      controls:
        title: Patients against healthy controls
        test: mann-whitney
        measures: *outcomes
        factor: cohort
        levels: [stroke, healthy]
        exclude_flags: *unlike
