.PHONY: bench-mintime

bench: bench-mintime

bench-mintime: ## minimum time beside plan-then-time and a grid search; the Panda needs TACTUS_DATASETS
	go test -run '^$$' -bench . -benchtime 1x ./components/manipulation/mintime
