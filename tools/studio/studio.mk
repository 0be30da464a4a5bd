.PHONY: test-studio lint-studio

STUDIO := tools/studio

test-all: test-studio
lint: lint-studio

test-studio: build $(STUDIO)/node_modules ## real mouse and keys in headless Chromium; CHROMIUM may name its path, and SCREENSHOTS a folder
	@test -n "$(CHROMIUM)" || .ci/install chromium fonts-inter
	cd $(STUDIO) && npm test

lint-studio: $(STUDIO)/node_modules
	cd $(STUDIO) && npm run lint
