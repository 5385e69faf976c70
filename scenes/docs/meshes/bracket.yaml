# A bracket to print, in millimetres: a plate with four bolt holes, and a bored boss with a cross hole.
objects:
  - name: bracket
    type: subtract
    material: {color: "#e0a458"}
    children:
      - type: union
        children:
          - {type: box, size: [80, 8, 50], translate: [0, 4, 0]}
          - {type: cylinder, radius: 16, height: 30, translate: [0, 15, 0]}
      - {type: cylinder, radius: 9, height: 30, translate: [0, 15, 0]}
      - {type: cylinder, radius: 4, height: 40, rotate: [90, 0, 0], translate: [0, 20, 0]}
      - {type: repeat, spacing: [60, 0, 30], count: [2, 1, 2], child: {type: cylinder, radius: 4, height: 20}}
