.PHONY: test-speech

test-all: test-speech

test-speech: ## espeak-ng speaks commands, PocketSphinx hears them, and the plans are compared; needs Debian or Ubuntu
	.ci/install espeak-ng pocketsphinx pocketsphinx-en-us
	go test -tags speech -v ./tools/peers/speech
