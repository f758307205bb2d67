# Only linker flags are set here. The compiler's stay at their defaults, so one
# build cache serves building, testing, vetting and linting.

VERSION   ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo unreleased)
PKG       ?= ./...
TESTFLAGS ?=
FAULTS    ?= 200
SEED      ?= 1
BENCH     ?=
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64
# Each platform gets an archive that can run `dev` and `demo`, and a slim one for servers.
DIST_KINDS ?= full slim
DIST_TAGS ?=
# A release is the exception: static, and free of the paths it was built in.
DIST_BUILD ?= CGO_ENABLED=0 go build -trimpath

LDFLAGS = -s -w -X main.version=$(VERSION)
SHA256  = $(if $(shell command -v sha256sum),sha256sum,shasum -a 256)
export PATH := $(PATH):$(shell go env GOPATH)/bin

# Vetting is left to `make vet`: go test would read the Temporal server a second time.
GO_TEST = go test -vet=off

BUILT = DOHOVIR_TEST_BINARY="$(CURDIR)/bin/dohovir" DOHOVIR_TEST_WITHSERVERS="$(CURDIR)/bin/withservers"
# Runs a command with PostgreSQL and Temporal on throw-away data.
WITH_SERVERS = $(BUILT) bin/withservers

.DEFAULT_GOAL := help
.PHONY: help build run demo test-tools test soak test-quick test-race bench lint vet workflowcheck dist clean

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

build: ## Build bin/dohovir (the first build compiles the Temporal server and takes minutes)
	go build -ldflags='$(LDFLAGS)' -o bin/dohovir ./cmd/dohovir

run: build ## Start the whole system, with its state in .dohovir
	bin/dohovir dev --data .dohovir

demo: build ## Take requests to every status on throw-away data, and exit
	bin/dohovir demo

test-tools: build
	go build -ldflags='-s -w' -o bin/withservers ./internal/testkit/testenv/withservers

test: test-tools ## Run every test on real servers (narrow it with PKG=./api TESTFLAGS='-run Decline')
	$(WITH_SERVERS) --no-fsync $(GO_TEST) -timeout 20m $(TESTFLAGS) $(PKG)

soak: test-tools ## Strike FAULTS faults at real processes under load (about 25 minutes; vary it with SEED)
	DOHOVIR_TEST_NEED_PROGRAMS=true $(BUILT) $(GO_TEST) -v -count 1 -timeout 3h ./internal/faults -run Faults -faults $(FAULTS) -seed $(SEED)

test-quick: ## Run the tests that need no server
	$(GO_TEST) -short -tags nosandbox $(TESTFLAGS) $(PKG)

test-race: test-tools ## Run the tests with the race detector
	$(WITH_SERVERS) --no-fsync $(GO_TEST) -race -tags nosandbox -timeout 40m $(TESTFLAGS) $(PKG)

bench: test-tools ## Measure speed and memory with fsync on (one part, smaller: BENCH='expiry --overdue 10000')
	go build -ldflags='-s -w' -o bin/bench ./bench/system
	@$(WITH_SERVERS) --cache-attributes bin/bench $(BENCH)

lint: ## Run golangci-lint on all code, tests included
	golangci-lint run $(PKG)

vet: ## Run go vet
	go vet $(PKG)

workflowcheck: ## Look for code that would make a workflow replay differently
	workflowcheck ./workflows/...

dist: ## Write archives and checksums to dist/ for PLATFORMS, each also slim: without the sandbox
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do for kind in $(DIST_KINDS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=dohovir_$(VERSION)_$${os}_$${arch}; tags='$(DIST_TAGS)'; \
		if [ $$kind = slim ]; then name=$${name}_slim; tags=nosandbox; fi; \
		GOOS=$$os GOARCH=$$arch $(DIST_BUILD) -tags "$$tags" -ldflags='$(LDFLAGS)' -o dist/$$name/dohovir ./cmd/dohovir; \
		cp -R LICENSE README.md docs internal/pdf/fonts/OFL.txt dist/$$name; \
		mkdir dist/$$name/deploy; \
		cp -R deploy/nginx.conf deploy/alerts.yml deploy/example dist/$$name/deploy; \
		tar -C dist -czf dist/$$name.tar.gz $$name; \
		rm -r dist/$$name; \
	done; done
	cd dist && $(SHA256) *.tar.gz > SHA256SUMS

clean: ## Remove what was built; the state in .dohovir stays
	rm -rf bin dist
