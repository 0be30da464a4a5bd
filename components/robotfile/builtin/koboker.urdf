<?xml version="1.0"?>
<!-- The floor-task robot of Bae and Jung. The paper gives the arms' lengths and axes, and says that the
     shoulders slide; all else is chosen here. At zero the shoulders are at the top and the arms hang
     down, so each joint's position is the D-H table's angle less its home value.
     A tool frame is midway between the fingers: x along them, y the way they open. -->
<robot name="koboker">
  <link name="base">
    <collision><origin xyz="-0.12 -0.2 0.9"/><geometry><cylinder radius="0.03" length="1.1"/></geometry></collision>
    <collision><origin xyz="-0.12 0.2 0.9"/><geometry><cylinder radius="0.03" length="1.1"/></geometry></collision>
  </link>

  <link name="lidar"/>
  <joint name="lidar" type="fixed">
    <parent link="base"/><child link="lidar"/><origin xyz="0 0 0.25"/>
  </joint>

  <!-- An optical frame (x right, y down, z ahead), looking 52 degrees down. -->
  <link name="camera"/>
  <joint name="camera" type="fixed">
    <parent link="base"/><child link="camera"/><origin xyz="0.12 0 1.45" rpy="-2.4783675 0 -1.5707963"/>
  </joint>

  <link name="right_carriage"/>
  <joint name="right_slide" type="prismatic">
    <parent link="base"/><child link="right_carriage"/><origin xyz="0 -0.264 1.3"/><axis xyz="0 0 1"/>
    <limit lower="-0.9" upper="0" velocity="0.5"/>
  </joint>
  <link name="right_shoulder"/>
  <joint name="right_theta1" type="revolute">
    <parent link="right_carriage"/><child link="right_shoulder"/><axis xyz="0 -1 0"/>
    <limit lower="-1" upper="3" velocity="2"/>
  </joint>
  <link name="right_yoke"/>
  <joint name="right_theta2" type="revolute">
    <parent link="right_shoulder"/><child link="right_yoke"/><axis xyz="1 0 0"/>
    <limit lower="-1.45" upper="1.45" velocity="2"/>
  </joint>
  <link name="right_upper_arm">
    <collision><origin xyz="0 0 -0.21"/><geometry><cylinder radius="0.03" length="0.42"/></geometry></collision>
  </link>
  <joint name="right_theta3" type="revolute">
    <parent link="right_yoke"/><child link="right_upper_arm"/><axis xyz="0 0 -1"/>
    <limit lower="-2.5" upper="2.5" velocity="2"/>
  </joint>
  <link name="right_elbow">
    <collision><origin xyz="0 0 -0.1"/><geometry><cylinder radius="0.025" length="0.2"/></geometry></collision>
  </link>
  <joint name="right_theta4" type="revolute">
    <parent link="right_upper_arm"/><child link="right_elbow"/><origin xyz="0 0 -0.42"/><axis xyz="0 -1 0"/>
    <limit lower="-2.6" upper="0" velocity="2"/>
  </joint>
  <link name="right_forearm">
    <collision><origin xyz="0 0 -0.313"/><geometry><cylinder radius="0.025" length="0.226"/></geometry></collision>
  </link>
  <joint name="right_theta5" type="revolute">
    <parent link="right_elbow"/><child link="right_forearm"/><axis xyz="0 0 -1"/>
    <limit lower="-1.5" upper="1.5" velocity="2.5"/>
  </joint>
  <link name="right_hand">
    <collision><origin xyz="0 0 -0.04"/><geometry><box size="0.03 0.13 0.03"/></geometry></collision>
  </link>
  <joint name="right_theta6" type="revolute">
    <parent link="right_forearm"/><child link="right_hand"/><origin xyz="0 0 -0.426"/><axis xyz="0 -1 0"/>
    <limit lower="-2" upper="2" velocity="2.5"/>
  </joint>
  <link name="right_tool"/>
  <joint name="right_tool" type="fixed">
    <parent link="right_hand"/><child link="right_tool"/><origin xyz="0 0 -0.11" rpy="0 1.5707963267948966 0"/>
  </joint>

  <link name="left_carriage"/>
  <joint name="left_slide" type="prismatic">
    <parent link="base"/><child link="left_carriage"/><origin xyz="0 0.264 1.3"/><axis xyz="0 0 1"/>
    <limit lower="-0.9" upper="0" velocity="0.5"/>
  </joint>
  <link name="left_shoulder"/>
  <joint name="left_theta1" type="revolute">
    <parent link="left_carriage"/><child link="left_shoulder"/><axis xyz="0 1 0"/>
    <limit lower="-3" upper="1" velocity="2"/>
  </joint>
  <link name="left_yoke"/>
  <joint name="left_theta2" type="revolute">
    <parent link="left_shoulder"/><child link="left_yoke"/><axis xyz="1 0 0"/>
    <limit lower="-1.45" upper="1.45" velocity="2"/>
  </joint>
  <link name="left_upper_arm">
    <collision><origin xyz="0 0 -0.21"/><geometry><cylinder radius="0.03" length="0.42"/></geometry></collision>
  </link>
  <joint name="left_theta3" type="revolute">
    <parent link="left_yoke"/><child link="left_upper_arm"/><axis xyz="0 0 -1"/>
    <limit lower="-2.5" upper="2.5" velocity="2"/>
  </joint>
  <link name="left_elbow">
    <collision><origin xyz="0 0 -0.1"/><geometry><cylinder radius="0.025" length="0.2"/></geometry></collision>
  </link>
  <joint name="left_theta4" type="revolute">
    <parent link="left_upper_arm"/><child link="left_elbow"/><origin xyz="0 0 -0.42"/><axis xyz="0 -1 0"/>
    <limit lower="-2.6" upper="0" velocity="2"/>
  </joint>
  <link name="left_forearm">
    <collision><origin xyz="0 0 -0.313"/><geometry><cylinder radius="0.025" length="0.226"/></geometry></collision>
  </link>
  <joint name="left_theta5" type="revolute">
    <parent link="left_elbow"/><child link="left_forearm"/><axis xyz="0 0 -1"/>
    <limit lower="-1.5" upper="1.5" velocity="2.5"/>
  </joint>
  <link name="left_hand">
    <collision><origin xyz="0 0 -0.04"/><geometry><box size="0.03 0.13 0.03"/></geometry></collision>
  </link>
  <joint name="left_theta6" type="revolute">
    <parent link="left_forearm"/><child link="left_hand"/><origin xyz="0 0 -0.426"/><axis xyz="0 1 0"/>
    <limit lower="-2" upper="2" velocity="2.5"/>
  </joint>
  <link name="left_tool"/>
  <joint name="left_tool" type="fixed">
    <parent link="left_hand"/><child link="left_tool"/><origin xyz="0 0 -0.11" rpy="0 1.5707963267948966 0"/>
  </joint>
</robot>
