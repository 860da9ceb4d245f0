name: arm-use
description: >-
  How much each arm is used in daily life, from an accelerometer named forearm on one wrist or on both, worn for a day or more. Each wrist
  is a recording with its side, and the two of a visit have the same labels (such as time, pre or post). GMAC also needs
  kinematics.arm_use.forearm_axis.
tasks:
  daily-life: Wear the sensors day and night, and do as you always do.
analysis:
  synchronizer:
    task: daily-life
    daily_wear: true
  kinematics:
    arm_use: {enabled: true}
  statistics:
    comparisons:
      arms:
        title: Affected against unaffected arm
        measures: [hours_of_use, hours_of_use_alone, active_magnitude, gmac_share]
      visits:
        title: After against before
        measures: &outcomes [use_ratio, magnitude_ratio, bilateral_magnitude, gmac_ratio, hours_of_use, gmac_share]
        factor: time
        levels: [post, pre]
        by: [cohort]
      controls:
        title: People with stroke against controls
        test: mann-whitney
        measures: *outcomes
        factor: cohort
        levels: [stroke, healthy]
