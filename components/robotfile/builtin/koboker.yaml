# The floor-task robot of Bae and Jung: a differential base, and two six-joint arms on sliding shoulders.
# One arm works and the other hangs. For the left one, name left_tool and negate stow's first two angles.
version: 1
name: koboker
driver: sim
urdf: koboker.urdf
base:
  radius: 0.31
  height: 0.25
  max_speed: 0.4
  max_turn: 1.0
  acceleration: 0.6
  turn_acceleration: 2.0
  slip: 0.02
lidar:
  link: lidar
  rate: 10
  beams: 720
  field_of_view: 6.2831853
  min_range: 0.15
  max_range: 8
  noise: 0.01
camera:
  link: camera
  rate: 15
  width: 320
  height: 240
  field_of_view: 1.22
  min_range: 0.3
  max_range: 4
  noise: 0.002
arm:
  tool: right_tool
  stow: [-0.25, 1.5708, 1.22, 0, -1.5708, 0, 0]
  acceleration: 2.5
  lift_acceleration: 0.8
  hand_speed: 0.3
gripper:
  opening: 0.12
  finger_length: 0.1
  finger_width: 0.03
  speed: 0.1
