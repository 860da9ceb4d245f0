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
                      outward_angle: shoulder_abduction, sensors: [finger, hand, wrist_radial, shoulder_abduction, upper_arm]}
      rotation-set: {detector: speed, outward_task: external-rotation, return_task: internal-rotation,
                     outward_angle: shoulder_rotation, sensors: [finger, hand, wrist_radial, shoulder_rotation, forearm]}
      elbow-set: {detector: speed, outward_task: elbow-flexion, return_task: elbow-extension,
                  outward_angle: elbow_flexion, sensors: [finger, hand, wrist_radial, elbow_flexion, forearm]}
  kinematics:
    markers: {forward_axis: -x, up_axis: y}
    angle_cutoff_hz: 6
    coupling: {enabled: false}
    shoulder_form: sagittal
    shoulder_forms: {shoulder-abduction: frontal, shoulder-adduction: frontal}
    tasks:
      shoulder-abduction: {main_angle: shoulder_abduction, direction: rising, compensatory_angle: -trunk_lateral_flexion,
                           angles: [shoulder_abduction]}
      shoulder-adduction: {main_angle: shoulder_abduction, direction: falling, compensatory_angle: -trunk_lateral_flexion,
                           angles: [shoulder_abduction]}
      external-rotation: {main_angle: shoulder_rotation, direction: rising, compensatory_angle: -shoulder_flexion,
                          angles: [shoulder_rotation]}
      internal-rotation: {main_angle: shoulder_rotation, direction: falling, compensatory_angle: -shoulder_flexion,
                          angles: [shoulder_rotation]}
      elbow-flexion: {main_angle: elbow_flexion, direction: rising, compensatory_angle: shoulder_flexion,
                      angles: [elbow_flexion]}
      elbow-extension: {main_angle: elbow_flexion, direction: falling, compensatory_angle: shoulder_flexion,
                        angles: [elbow_flexion]}
    mean_curves: {enabled: true}
  emg-processing:
    # The 50 Hz high-pass is the thesis's. It removes some true EMG, and raises the median frequency.
    filter: {high_pass_hz: 50, high_pass_order: 6, low_pass_hz: 450, low_pass_order: 4, notch_width_hz: 1.67, notch_order: 1,
             hum: notch, remove_ecg: false}
    envelope: {low_pass_hz: 20, low_pass_order: 4, moving_mean_s: 0.35, rate_hz: 200}
    measures: [mean-activity, duration, recruitment, median-frequency]
  synergy-analysis:
    max_rank: 8
    rank: 2
    stages: true
  statistics:
    groups:
      impairment: {score: fma_ue, up_to: [50], names: [moderate-or-severe, mild]}
    comparisons:
      # Duration and recruitment.
      duration-sides:
        title: Left against right arm within each person, over all repetitions
        test: paired-t
        measures: [repetition_duration, peak_emg]
        targets: [movement, mean]
        factor: side
        levels: [left, right]
        by: [participant]
        unit_of_analysis: [participant, task, repetition]
      duration-feedback:
        title: Duration with against without the mirror, within each person
        measures: [repetition_duration]
        factor: feedback
        levels: &mirror [mirror, none]
        by: [participant]
        unit_of_analysis: [participant, side, task]
      duration-feedback-by-arm:
        title: Duration with against without the mirror, within each arm
        measures: [repetition_duration]
        factor: feedback
        levels: *mirror
        by: [participant, side]
        unit_of_analysis: [participant, task]
      duration-anova:
        title: Duration by movement, arm and feedback
        test: anova
        measures: [repetition_duration]
        formula: &within value ~ (task + side + feedback)^2 + Error(participant/(task * side * feedback))
        by: [cohort]
      duration-anova-as-published:
        title: Duration by person, movement, arm and feedback, with every repetition as an observation
        as_published: true
        test: anova
        measures: [repetition_duration]
        formula: value ~ (participant + task + side + feedback)^2
        by: [cohort]
        unit_of_analysis: [participant, repetition]
      duration-variability-anova:
        title: The SD of duration by movement, arm and feedback
        test: anova
        measures: [repetition_duration]
        aggregate: sd
        formula: *within
        by: [cohort]
      duration-variability-anova-as-published:
        title: The SD of duration by person, movement, arm and feedback, against the residual
        as_published: true
        test: anova
        measures: [repetition_duration]
        aggregate: sd
        formula: value ~ (participant + task + side + feedback)^2
        by: [cohort]
      duration-variability-slope:
        title: The SD of duration against its mean, over the movements
        test: regression
        measures: [repetition_duration]
        aggregate: sd
        formula: value ~ repetition_duration
        by: [participant, side]
        unit_of_analysis: [participant, task]

      # Similarity between people, and reconstruction from the other arm.
      own-against-others-weights:
        title: Similarity of synergies to the other arm against to other people
        measures: [weight_similarity, between_people_weight_similarity]
        targets: [mean]
        factor: measure
        levels: [weight_similarity, between_people_weight_similarity]
        by: [cohort]
        pool: [arm]
      own-against-others-activations:
        title: Similarity of activations to the other arm against to other people
        measures: [activation_similarity, between_people_activation_similarity]
        targets: [mean]
        factor: measure
        levels: [activation_similarity, between_people_activation_similarity]
        by: [cohort]
        pool: [arm]
      sides:
        title: Similarity between people and cross-reconstruction, left against right
        measures: &shared [between_people_weight_similarity, between_people_activation_similarity, crossed_*_vaf_ratio]
        targets: [mean, all]
        factor: side
        levels: [left, right]
        by: [cohort]
        pool: [task]
      sides-as-published:
        title: Similarity between people and cross-reconstruction, left against right, with every movement as an observation
        as_published: true
        measures: *shared
        targets: [mean, all]
        factor: side
        levels: [left, right]
        by: [cohort]
        unit_of_analysis: [participant, task]
      movements:
        title: Similarity between people and cross-reconstruction, across movements
        test: friedman
        measures: *shared
        targets: [mean, all]
        factor: task
        by: [cohort]
      crossed-muscles:
        title: Cross-reconstruction across muscles
        test: friedman
        measures: [crossed_*_vaf_ratio]
        targets: ['!all']
        factor: target
        by: [cohort]
        pool: [task]
      crossed-weights-against-activations:
        title: Reconstruction from the other arm's synergies against its activations
        measures: [crossed_*_vaf_ratio]
        targets: [all]
        factor: measure
        levels: [crossed_weights_vaf_ratio, crossed_activations_vaf_ratio]
        by: [cohort]
        pool: [task]
      crossed-weights-against-activations-as-published:
        title: Reconstruction from the other arm's synergies against its activations, with every movement as an observation
        as_published: true
        measures: [crossed_*_vaf_ratio]
        targets: [all]
        factor: measure
        levels: [crossed_weights_vaf_ratio, crossed_activations_vaf_ratio]
        by: [cohort]
        unit_of_analysis: [participant, task]
      synthetic-against-weights:
        title: Synthetic activations against the similarity of synergies
        test: pearson
        measures: [synthetic_vaf, synthetic_agreement_own]
        targets: [all, mean]
        against: weight_similarity.mean
        where: {cohort: stroke}
        unit_of_analysis: [participant, task]
      synthetic-against-activations:
        title: Synthetic activations against the similarity of activations
        test: pearson
        measures: [synthetic_vaf, synthetic_agreement_own]
        targets: [all, mean]
        against: activation_similarity.mean
        where: {cohort: stroke}
        unit_of_analysis: [participant, task]
      synthetic-against-agreement:
        title: Synthetic activations against the agreement of activations
        test: pearson
        measures: [synthetic_vaf, synthetic_agreement_own]
        targets: [all, mean]
        against: activation_agreement.mean
        where: {cohort: stroke}
        unit_of_analysis: [participant, task]

      # The mirror.
      feedback:
        title: Interlimb similarity with against without the mirror
        measures: &similarity [weight_similarity, activation_similarity, activation_agreement]
        targets: [mean]
        factor: feedback
        levels: *mirror
        by: [cohort]
      feedback-overall:
        title: Interlimb similarity with against without the mirror, over all movements
        measures: *similarity
        targets: [mean]
        factor: feedback
        levels: *mirror
        by: [cohort]
        pool: [task]
      feedback-by-synergy:
        title: Interlimb similarity with against without the mirror, for each synergy
        measures: *similarity
        targets: [synergy_*]
        factor: feedback
        levels: *mirror
        by: [cohort]
      feedback-as-published:
        title: Interlimb similarity with against without the mirror, with every synergy as an observation
        as_published: true
        measures: *similarity
        targets: [synergy_*]
        factor: feedback
        levels: *mirror
        by: [cohort]
        unit_of_analysis: [participant, target]
      feedback-by-person:
        title: Interlimb similarity with against without the mirror, within each person
        measures: *similarity
        targets: [synergy_*]
        factor: feedback
        levels: *mirror
        by: [participant]
        unit_of_analysis: [participant, task, target]
      feedback-by-person-and-synergy:
        title: Interlimb similarity with against without the mirror, within each person and synergy
        measures: *similarity
        targets: [synergy_*]
        factor: feedback
        levels: *mirror
        by: [participant]
        unit_of_analysis: [participant, task]
      feedback-anova:
        title: Interlimb similarity by movement and feedback
        test: anova
        measures: *similarity
        targets: [synergy_*, mean]
        formula: value ~ task * feedback + Error(participant/(task * feedback))
        by: [cohort]
      feedback-anova-as-published:
        title: Interlimb similarity by person, movement and feedback, with every synergy as an observation
        as_published: true
        test: anova
        measures: *similarity
        targets: [synergy_*]
        formula: value ~ (participant + task + feedback)^2
        by: [cohort]
        unit_of_analysis: [participant, target]
      feedback-direction:
        title: Time for which the mirror raises against lowers similarity
        measures: &direction [feedback_raises_share, feedback_lowers_share]
        targets: [synergy_*]
        factor: measure
        levels: *direction
        by: [cohort]
        pool: [task, target]
      feedback-direction-by-movement:
        title: Time for which the mirror raises against lowers similarity, in each movement
        measures: *direction
        targets: [synergy_*]
        factor: measure
        levels: *direction
        by: [cohort]
        pool: [target]
      feedback-direction-by-person:
        title: Time for which the mirror raises against lowers similarity, within each person
        measures: *direction
        targets: [synergy_*]
        factor: measure
        levels: *direction
        by: [participant]
        unit_of_analysis: [participant, task, target]
      feedback-direction-as-published:
        title: Time for which the mirror raises against lowers similarity, with every movement and synergy as an observation
        as_published: true
        measures: *direction
        targets: [synergy_*]
        factor: measure
        levels: *direction
        by: [cohort]
        unit_of_analysis: [participant, task, target]
      feedback-laterality:
        title: Time for which the mirror acts on the left against the right arm
        measures: &laterality [feedback_left_share, feedback_right_share]
        targets: [synergy_*]
        factor: measure
        levels: *laterality
        by: [cohort]
        pool: [task, target]
      feedback-laterality-by-movement:
        title: Time for which the mirror acts on the left against the right arm, in each movement
        measures: *laterality
        targets: [synergy_*]
        factor: measure
        levels: *laterality
        by: [cohort]
        pool: [target]
      feedback-laterality-by-person:
        title: Time for which the mirror acts on the left against the right arm, within each person
        measures: *laterality
        targets: [synergy_*]
        factor: measure
        levels: *laterality
        by: [participant]
        unit_of_analysis: [participant, task, target]
      feedback-laterality-as-published:
        title: Time for which the mirror acts on the left against the right arm, with every movement and synergy as an observation
        as_published: true
        measures: *laterality
        targets: [synergy_*]
        factor: measure
        levels: *laterality
        by: [cohort]
        unit_of_analysis: [participant, task, target]
      transfer-anova:
        title: Improvement and intermanual transfer by movement
        test: anova
        measures: &transfer [similarity_improvement, transfer_gain, transfer_gain_with_feedback]
        targets: [synergy_*]
        formula: value ~ task + Error(participant/task)
        by: [cohort]
        pool: [target]
      transfer-anova-as-published:
        title: Improvement and intermanual transfer by person and movement, with every synergy as an observation
        as_published: true
        test: anova
        measures: *transfer
        targets: [synergy_*]
        formula: value ~ participant * task
        by: [cohort]
        unit_of_analysis: [participant, target]

      # Stroke.
      cohorts:
        title: Interlimb similarity after stroke against in health
        test: mann-whitney
        measures: *similarity
        targets: [mean]
        factor: cohort
        levels: [stroke, healthy]
        pool: [task]
      cohorts-by-movement:
        title: Interlimb similarity after stroke against in health, in each movement
        test: mann-whitney
        measures: *similarity
        targets: [mean]
        factor: cohort
        levels: [stroke, healthy]
      cohorts-as-published:
        title: Interlimb similarity after stroke against in health, with every movement and synergy as an observation
        as_published: true
        test: mann-whitney
        measures: *similarity
        targets: [synergy_*]
        factor: cohort
        levels: [stroke, healthy]
        unit_of_analysis: [participant, task, target]
      hemispheres:
        title: Interlimb similarity after a left against a right lesion
        test: mann-whitney
        measures: *similarity
        targets: [mean]
        where: {cohort: stroke}
        factor: hemisphere
        levels: [left, right]
        pool: [task]
      hemispheres-feedback:
        title: The mirror's effect after a left against a right lesion
        test: mann-whitney
        measures: *similarity
        targets: [mean]
        where: {cohort: stroke}
        factor: hemisphere
        levels: [left, right]
        pool: [task]
        change: {factor: feedback, from: none, to: mirror}
      hemispheres-as-published:
        title: Interlimb similarity after a left against a right lesion, with every movement and synergy as an observation
        as_published: true
        test: mann-whitney
        measures: *similarity
        targets: [synergy_*]
        where: {cohort: stroke}
        factor: hemisphere
        levels: [left, right]
        unit_of_analysis: [participant, task, target]
      hemispheres-feedback-as-published:
        title: The mirror's effect after a left against a right lesion, with every movement and synergy as an observation
        as_published: true
        test: mann-whitney
        measures: *similarity
        targets: [synergy_*]
        where: {cohort: stroke}
        factor: hemisphere
        levels: [left, right]
        unit_of_analysis: [participant, task, target]
        change: {factor: feedback, from: none, to: mirror}
      fugl-meyer:
        title: Interlimb similarity against the Fugl-Meyer score, in each movement
        test: pearson
        measures: *similarity
        targets: [mean]
        where: &patients {cohort: stroke, feedback: none}
        against: fma_ue_normalised
      fugl-meyer-overall:
        title: Interlimb similarity against the Fugl-Meyer score
        test: pearson
        measures: *similarity
        targets: [mean]
        where: *patients
        against: fma_ue_normalised
        pool: [task]
      fugl-meyer-quadratic:
        title: Interlimb similarity as a parabola in the Fugl-Meyer score
        test: regression
        measures: *similarity
        targets: [mean]
        where: *patients
        formula: value ~ poly(fma_ue_normalised, 2)
        pool: [task]
      fugl-meyer-quadratic-by-movement:
        title: Interlimb similarity as a parabola in the Fugl-Meyer score, in each movement
        test: regression
        measures: *similarity
        targets: [mean]
        where: *patients
        formula: value ~ poly(fma_ue_normalised, 2)
      motor-fim:
        title: Interlimb similarity against Motor-FIM, in each movement
        test: pearson
        measures: *similarity
        targets: [mean]
        where: *patients
        against: fim_motor_normalised
      motor-fim-overall:
        title: Interlimb similarity against Motor-FIM
        test: pearson
        measures: *similarity
        targets: [mean]
        where: *patients
        against: fim_motor_normalised
        pool: [task]
      motor-fim-quadratic:
        title: Interlimb similarity as a parabola in Motor-FIM
        test: regression
        measures: *similarity
        targets: [mean]
        where: *patients
        formula: value ~ poly(fim_motor_normalised, 2)
        pool: [task]
      motor-fim-quadratic-by-movement:
        title: Interlimb similarity as a parabola in Motor-FIM, in each movement
        test: regression
        measures: *similarity
        targets: [mean]
        where: *patients
        formula: value ~ poly(fim_motor_normalised, 2)

      # Kinematics.
      arms:
        title: Kinematic indices of the affected against the unaffected arm
        measures: &indices [mean_duration, repetition_sd, max_angle, max_compensation, angle_range, compensation_range,
                            peak_velocity, mean_velocity, peak_acceleration, velocity_peaks, acceleration_peaks]
        where: *patients
      arms-overall:
        title: Kinematic indices of the affected against the unaffected arm, over all movements
        measures: *indices
        where: *patients
        pool: [task, target]
      arms-by-impairment:
        title: Kinematic indices of the affected against the unaffected arm, within each impairment group
        measures: *indices
        where: *patients
        by: [impairment]
        pool: [task, target]
      arm-curves:
        title: Affected against unaffected arm, over the whole movement
        test: paired-curves
        measures: [mean_angle, mean_velocity]
        where: *patients
      indices-fugl-meyer:
        title: Kinematic indices against the Fugl-Meyer score
        test: pearson
        measures: *indices
        where: *patients
        against: fma_ue
      indices-severity:
        title: Kinematic indices as predictors of impairment
        test: logistic
        measures: *indices
        where: {cohort: stroke, feedback: none, arm: affected}
        formula: impairment ~ value + hemisphere
        reference: {impairment: mild, hemisphere: left}
        pool: [task, target]
      kinematic-similarity:
        title: Kinematic similarity by impairment
        test: mann-whitney
        measures: &kinematic [ilsk_area, ilsk_correlation, ilsk_hausdorff]
        where: *patients
        factor: impairment
        levels: &impaired [moderate-or-severe, mild]
        pool: [task]
      kinematic-similarity-by-movement:
        title: Kinematic similarity by impairment, in each movement
        test: mann-whitney
        measures: *kinematic
        where: *patients
        factor: impairment
        levels: *impaired
      kinematic-similarity-as-published:
        title: Kinematic similarity by impairment, with every movement as an observation
        as_published: true
        test: mann-whitney
        measures: *kinematic
        where: *patients
        factor: impairment
        levels: *impaired
        unit_of_analysis: [participant, task]
      kinematic-feedback:
        title: Kinematic similarity with against without the mirror
        measures: *kinematic
        where: {cohort: stroke}
        factor: feedback
        levels: *mirror
        pool: [task]
      kinematic-feedback-by-impairment:
        title: The mirror's effect on kinematic similarity by impairment
        test: mann-whitney
        measures: [ilsk_*_change]
        where: {cohort: stroke}
        factor: impairment
        levels: *impaired
        pool: [task]
      kinematic-feedback-by-impairment-as-published:
        title: The mirror's effect on kinematic similarity by impairment, with every movement as an observation
        as_published: true
        test: mann-whitney
        measures: [ilsk_*_change]
        where: {cohort: stroke}
        factor: impairment
        levels: *impaired
        unit_of_analysis: [participant, task]
