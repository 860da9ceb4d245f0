name: bhagubai-blocks
description: >-
  Grasp a block and place it on one of four targets, three times each (Bhagubai 2019). The events table names the block in its column
  label_block. BL, BW and BH are 10 cm cubes of 108, 490 and 1008 g; SL, SW and SH are 2.5 cm cubes of 6, 20 and 106 g. Ten calibration
  items come first, and items 9 and 10 again before each block.
tasks:
  target-1: Place the block at arm's length in front of the shoulder.
  target-2: Place the block at arm's length, 60° further outward.
  target-3: Place the block 37 cm above target 1.
  target-4: Place the block 37 cm above target 2.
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
    shoulder_form: out-of-plane
    tasks:
      target-1: {main_angle: shoulder_elevation, coupling_proximal: shoulder_elevation, events: grasp}
      target-2: {main_angle: shoulder_elevation, coupling_proximal: shoulder_elevation, events: grasp}
      target-3: {main_angle: shoulder_elevation, coupling_proximal: shoulder_elevation, events: grasp}
      target-4: {main_angle: shoulder_elevation, coupling_proximal: shoulder_elevation, events: grasp}
  statistics:
    groups:
      impairment: {score: fma_ue, up_to: [39], names: [more-impaired, less-impaired]}
    # The grasp is the same whatever the target, so its angles are pooled over the targets.
    comparisons:
      arms-grasp:
        title: Affected against unaffected arm at the grasp
        measures: [angle_at_grasp]
        pool: [block, task]
      arms-placing:
        title: Affected against unaffected arm at placing
        measures: &placing [angle_at_placing, trunk_compensation]
        pool: [block]
      arms-by-block:
        title: Affected against unaffected arm, for each block and target
        measures: [angle_at_grasp, angle_at_placing, trunk_compensation]
      arms-by-impairment-grasp:
        title: Affected against unaffected arm at the grasp, within each impairment group
        measures: [angle_at_grasp]
        pool: [block, task]
        by: [impairment]
      arms-by-impairment-placing:
        title: Affected against unaffected arm at placing, within each impairment group
        measures: *placing
        pool: [block]
        by: [impairment]
      impairment-grasp:
        title: More against less impaired participants at the grasp
        test: mann-whitney
        measures: [angle_at_grasp]
        factor: impairment
        levels: [more-impaired, less-impaired]
        pool: [block, task]
      impairment-placing:
        title: More against less impaired participants at placing
        test: mann-whitney
        measures: *placing
        factor: impairment
        levels: [more-impaired, less-impaired]
        pool: [block]
      blocks-grasp: {title: The six blocks at the grasp, test: friedman, measures: [angle_at_grasp], factor: block, pool: [task]}
      blocks-placing: {title: The six blocks at placing, test: friedman, measures: *placing, factor: block}
      blocks-grasp-as-published:
        title: The six blocks at the grasp, as independent groups
        as_published: true
        test: kruskal-wallis
        measures: [angle_at_grasp]
        factor: block
        pool: [task]
      blocks-placing-as-published:
        title: The six blocks at placing, as independent groups
        as_published: true
        test: kruskal-wallis
        measures: *placing
        factor: block
      weight:
        title: A heavy against a light block of the same size
        measures: [angle_at_grasp, angle_at_placing, trunk_compensation]
        factor: block
        levels: [BH, BL]
        pool: [task]
      size:
        title: A small against a big block of nearly the same weight
        measures: [angle_at_grasp, angle_at_placing, trunk_compensation]
        factor: block
        levels: [SH, BL]
        pool: [task]
