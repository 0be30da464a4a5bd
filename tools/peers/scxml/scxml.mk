.PHONY: test-scxml lint-scxml

SCXML_CHECK := tools/peers/scxml

test-all: test-scxml
lint-all: lint-scxml

test-scxml: build $(SCXML_CHECK)/node_modules ## SCION's cases and engine judge import and export; needs Node.js
	cd $(SCXML_CHECK) && npm test

lint-scxml: $(SCXML_CHECK)/node_modules
	cd $(SCXML_CHECK) && npm run lint
