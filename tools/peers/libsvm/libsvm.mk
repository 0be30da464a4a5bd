.PHONY: bench-libsvm bench-humanoid trial-humanoid

bench: bench-libsvm bench-humanoid

bench-libsvm: ## the humanoid's regression beside libsvm's; needs Debian or Ubuntu
	.ci/install libsvm-tools
	go run ./tools/peers/libsvm

bench-humanoid: ## the paper's 729 targets, and a control step beside the whole-body solver; JVRC-1 needs TACTUS_DATASETS
	go test -run '^$$' -bench . -benchtime 1x ./components/manipulation/humanoid

trial-humanoid: ## a simulated humanoid reaches for markers, in a new place for each of 100 seeds
	go test -run '^$$' -bench HumanoidTrial -benchtime 100x ./tools/launch
