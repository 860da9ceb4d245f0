name: pitman
description: >-
  Deep forearm muscles from two bands of 20 monopolar electrodes (Pitman 2015). A run holds each isometric task once, for 5 s at
  30% of its maximal voluntary contraction, in random order and with 5 s of rest before and after.
tasks:
  TFl: Flex the thumb against the vertical gauge.
  TEx: Extend the thumb against the vertical gauge.
  TAb: Abduct the thumb against the horizontal gauge.
  TAd: Adduct the thumb against the horizontal gauge.
  IFFl: Flex the index finger against its gauge.
  IFEx: Extend the index finger against its gauge.
analysis:
  synchronizer:
    contractions:
      tasks:
        TFl: {gauge: thumb_vertical, direction: negative}
        TEx: {gauge: thumb_vertical, direction: positive}
        TAb: {gauge: thumb_horizontal, direction: positive}
        TAd: {gauge: thumb_horizontal, direction: negative}
        IFFl: {gauge: finger, direction: negative}
        IFEx: {gauge: finger, direction: positive}
  emg-processing:
    array:
      # Channels 1-20 are the distal band and 21-40 the proximal one.
      band_size: 20
      bipolar_pairs: [1-11, 2-12, 3-13, 4-14, 5-15, 6-16, 7-17, 8-18, 9-19, 10-20,
                      21-31, 22-32, 23-33, 24-34, 25-35, 26-36, 27-37, 28-38, 29-39, 30-40]
  source-separation:
    # Table 3-3 of the thesis, as printed. It makes APL, an abductor, fully active in adduction and only partly in abduction,
    # so its TAb and TAd may be swapped: check them against your gauge's direction.
    muscles:
      - {name: FPL, full: [TFl], partial: [TAb]}
      - {name: EPL, full: [TEx], partial: [TFl, TAb, TAd]}
      - {name: EPB, partial: [TFl, TEx, TAb, TAd]}
      - {name: APL, full: [TEx, TAd], partial: [TAb]}
      - {name: FD, full: [IFFl]}
      - {name: ED, full: [IFEx]}
  statistics:
    comparisons:
      pooled-correlation:
        title: Pooled correlation with the predicted activity, against its chance level
        test: fisher-pooling
        measures: [r, r_held_out]
      runs:
        title: Scores of all runs at the reference threshold
        test: describe
        factor: ''
        measures: [accuracy, sensitivity, specificity]
        where: {threshold: Ref}
        unit_of_analysis: [participant, recording]
      thresholds:
        title: Threshold conditions, with runs nested in participants
        test: lmm
        # A run's specificity is the same under every condition, so it leaves nothing to model within runs.
        measures: [accuracy, sensitivity]
        formula: value ~ threshold + (1|participant/recording) + (1|participant:threshold)
        reference: {threshold: Ref}
        unit_of_analysis: [participant, recording]
      thresholds-as-published:
        title: Threshold conditions, as in the thesis
        as_published: true
        test: lmm
        measures: [accuracy, sensitivity, specificity]
        formula: value ~ threshold + (1|participant)
        reference: {threshold: Ref}
        unit_of_analysis: [participant, recording]
        df: containment
