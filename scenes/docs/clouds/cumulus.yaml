# A heap of balls becomes a cumulus, with a level base, in the evening sun.
image: {width: 800, height: 450, samples: 1, dither: true}
camera: {position: [0, 1, 40], target: [0, 9.6, 0], fov: 21}
background: {type: sky, zenith: [0.04, 0.12, 0.4], horizon: [0.4, 0.5, 0.68]}
lights:
  - {type: sun, direction: [1, 0.3, 0.25], color: [1, 0.78, 0.55], intensity: 1.4}
  - {type: ambient, color: [0.17, 0.22, 0.34]}
volumes:
  - type: cloud
    flat_base: true
    size: 2.6
    edge: 2.2
    extinction: 5
    shape:
      type: union
      smooth: 1
      children:
        - {type: ellipsoid, radii: [11.5, 4.5, 6], translate: [0, 7, 0]}
        - {type: sphere, radius: 5, translate: [1.5, 11.5, 0]}
        - {type: sphere, radius: 3.8, translate: [-4.5, 9.8, 1]}
