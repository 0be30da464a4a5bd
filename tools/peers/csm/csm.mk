.PHONY: bench-csm trial-localization trial-paths

bench: bench-csm

bench-csm: bin/kdl-peer ## laser odometry on real logs, beside CSM's recorded answers; needs Debian or Ubuntu, and TACTUS_DATASETS
	go run ./tools/peers/csm

trial-localization: ## tracking, an unknown start and being carried away: on the Intel log, then in the simulator
	@test -n "$(TACTUS_DATASETS)" || { echo "set TACTUS_DATASETS to the folder of public data"; exit 2; }
	go test -count 1 -v -run TrackingAlongIntel -bench Intel -benchtime 1x ./components/navigation/survey
	go test -run '^$$' -bench Localizer -benchtime 20x ./tools/launch

MOVINGAI := $(TACTUS_DATASETS)/maps/movingai/32room_000.map

trial-paths: build ## all 1,900 problems of a MovingAI map; needs TACTUS_DATASETS
	bin/tactus nav path "$(MOVINGAI)" --scen "$(MOVINGAI).scen" --check >bin/paths.txt
	tail -n 1 bin/paths.txt
