# JVRC-1, for jvrc1.urdf of github.com/jrl-umi3218/jvrc_description. A wrist's -z points along the fingers.
#   tactus arm reach --urdf jvrc1.urdf --config jvrc1.yaml
version: 1
hands: {left: l_wrist, right: r_wrist}
feet: {left: l_ankle, right: r_ankle}
sole: {length: 0.2, width: 0.08, ahead: 0.03, below: 0.1077}
chest: {pitch: WAIST_P, yaw: WAIST_Y}
camera: dcamera
# The knees are bent so far that the centre of mass can rise by 0.1 m.
rest:
  L_HIP_P: -0.7
  L_KNEE: 1.4
  L_ANKLE_P: -0.7
  R_HIP_P: -0.7
  R_KNEE: 1.4
  R_ANKLE_P: -0.7
  L_SHOULDER_R: 0.2
  L_ELBOW_P: -1.57
  L_WRIST_R: -0.3
  R_SHOULDER_R: -0.2
  R_ELBOW_P: -1.57
  R_WRIST_R: 0.3
  NECK_P: 0.3
workspace: {min: [0.15, 0.05, 0.75], max: [0.6, 0.45, 1.5]}
