.PHONY: bench-apriltag

bench: bench-apriltag

# PHOTOS may name any PNG or JPEG files.
PHOTOS ?= $(wildcard $(TACTUS_DATASETS)/markers/*.png)

bench-apriltag: bin/apriltag-detect ## markers and time beside libapriltag, on photographs and variants of them; needs Debian or Ubuntu
	go run ./tools/peers/apriltag -peer bin/apriltag-detect $(PHOTOS)

bin/apriltag-detect: tools/peers/apriltag/detect/detect.c
	.ci/install gcc libc6-dev libapriltag-dev
	mkdir -p bin
	gcc -O2 -Wall -Wextra -Werror -o $@ $< -lapriltag
