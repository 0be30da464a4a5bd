.PHONY: bench-hsr

bench: bench-hsr

bench-hsr: bin/kdl-peer ## the HSR's hybrid IK beside Orocos KDL, and its reaches in the simulator
	go run ./tools/peers/hsr
