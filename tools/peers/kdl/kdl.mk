.PHONY: bench-kdl

bench: bench-kdl

bench-kdl: bin/kdl-peer ## kinematics, dynamics, IK and timing beside Orocos KDL; needs Debian or Ubuntu, and TACTUS_DATASETS
	go run ./tools/peers/kdl/compare

bin/kdl-peer: tools/peers/kdl/peer/peer.cpp
	.ci/install g++ pkg-config liborocos-kdl-dev libeigen3-dev
	mkdir -p bin
	g++ -std=c++17 -O2 -DNDEBUG -Wall -Wextra -o $@ $< $$(pkg-config --cflags --libs orocos-kdl eigen3)
