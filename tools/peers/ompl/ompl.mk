.PHONY: bench-ompl

bench: bench-ompl

bench-ompl: build bin/ompl-peer bin/kdl-peer ## MotionBenchMaker beside OMPL; needs Debian or Ubuntu, and TACTUS_DATASETS
	go run ./tools/peers/ompl -tactus bin/tactus -peer bin/ompl-peer

bin/ompl-peer: tools/peers/ompl/peer/peer.cpp
	.ci/install g++ pkg-config libompl-dev libeigen3-dev libboost-serialization-dev
	mkdir -p bin
	g++ -std=c++17 -O2 -DNDEBUG -Wall -Wextra -o $@ $< -isystem /usr/include/eigen3 $$(pkg-config --cflags ompl) -lompl
