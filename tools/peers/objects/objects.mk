.PHONY: bench-objects

bench: bench-objects

bench-objects: ## objects found and named in real frames and random piles, and the time; needs TACTUS_DATASETS
	go test -v -run Real -bench . -benchtime 1x ./components/perception/segment ./components/perception/recognize
	go test -run '^$$' -bench RealTables -benchtime 20x ./components/perception/segment
