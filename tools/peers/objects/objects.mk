.PHONY: bench-objects

bench: bench-objects

bench-objects: bin/kdl-peer ## objects found and named in real frames and random piles, and the time; needs TACTUS_DATASETS
	go test -v -run Real -bench . -benchtime 1x ./components/perception/segment ./components/perception/recognize
	go run ./tools/peers/objects $(wildcard $(TACTUS_DATASETS)/clouds/*.pcd)
