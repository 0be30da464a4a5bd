.PHONY: bench-ompl lint-ompl

bench: bench-ompl
lint-all: lint-ompl

bench-ompl: build bin/ompl-peer bin/kdl-peer ## MotionBenchMaker beside OMPL; needs Debian or Ubuntu, and TACTUS_DATASETS
	go run ./tools/peers/ompl -tactus bin/tactus -peer bin/ompl-peer

bin/ompl-peer: tools/peers/ompl/peer/peer.cpp
	.ci/install g++ pkg-config libompl-dev libeigen3-dev libboost-serialization-dev
	mkdir -p bin
	g++ -std=c++17 -O2 -DNDEBUG -Wall -Wextra -o $@ $< -isystem /usr/include/eigen3 $$(pkg-config --cflags ompl) -lompl

lint-ompl:
	.ci/install cppcheck
	cppcheck --quiet --error-exitcode=1 --enable=warning,performance,portability tools/peers/ompl/peer
