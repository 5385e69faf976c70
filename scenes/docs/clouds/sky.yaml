# A sheet of cloud, broken up by the default billows, over a plain.
image: {width: 800, height: 450, samples: 1}
camera: {position: [0, 0.15, 0], target: [0, 1.1, -4], fov: 45}
background: {type: sky, zenith: [0.08, 0.22, 0.62], horizon: [0.6, 0.72, 0.88], ground: [0.6, 0.72, 0.88]}
fog: {color: [0.6, 0.72, 0.88], density: 0.03, falloff: 0.3}
lights:
  - {type: sun, direction: [-0.7, 0.55, 0.1], color: [1, 0.92, 0.8], intensity: 0.95}
  - {type: ambient, color: [0.2, 0.26, 0.38]}
objects:
  - {type: plane, material: {color: [0.2, 0.3, 0.1]}}
volumes:
  - type: cloud
    shape: {type: box, size: [200, 1.2, 200], translate: [0, 2.2, 0]}
