VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
LDFLAGS = -X example.com/brownfield/internal/version.stamped=$(VERSION)
PLATFORMS = linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
LINT_VERSION = v2.12.2
LINT = .tools/$(LINT_VERSION)/golangci-lint
APIDIFF_VERSION = v0.0.0-20261009195045-ca0d7ba23607
APIDIFF = .tools/$(APIDIFF_VERSION)/apidiff
export CGO_ENABLED ?= 0
# A cache that is shared between checkouts reports the paths of the first, and fails once that is gone.
export GOLANGCI_LINT_CACHE ?= $(CURDIR)/.tools/lint-cache

.PHONY: build install tables appendices appendices-full circuits published escape moves report report-check test race lint linter api fuzz bench bench-go bench-peers bench-reference slurm-test dist clean

build:
	go build -ldflags '$(LDFLAGS)' -o bin/ ./cmd/brownfield

install:
	go install -ldflags '$(LDFLAGS)' ./cmd/brownfield

# FLAGS reaches the command, as in: make tables FLAGS='--figures pdf,png'
tables: build
	bin/brownfield tables $(FLAGS)

appendices: build
	bin/brownfield tables --appendices $(FLAGS)

# Resumes from its records. With SHARD=I/N it runs one share, for brownfield merge.
appendices-full: build
	bin/brownfield tables --appendices --full $(if $(SHARD),--shard $(SHARD) --out runs/shard-$(subst /,-of-,$(SHARD)),--records runs/appendices-full) $(FLAGS)

# NETWORKS is a folder of SNDlib or .dow files, such as cost266.txt and c33.dow, or has the folders sndlib and canad.
published: build
	bin/brownfield tables --part published --networks '$(NETWORKS)' $(FLAGS)

escape: build
	bin/brownfield tables --part escape $(FLAGS)

circuits: build
	bin/brownfield tables --part circuits $(FLAGS)

moves: build
	bin/brownfield tables --part moves $(FLAGS)

# Every part, from one build, and so with one version. The timed runs come first. It resumes from runs/report.
report: build
	@test -n '$(NETWORKS)' || { echo 'give NETWORKS=DIR, as for make published'; exit 1; }
	@case '$(VERSION)' in *-dirty|devel) echo 'the version is $(VERSION): commit first. To resume, give VERSION= as in the first run'; exit 1;; esac
	bin/brownfield tables $(FLAGS)
	bin/brownfield tables --part appendices --records runs/report/appendices $(if $(FULL),--full) $(FLAGS)
	set -e; for part in escape routing-gaps moves circuits; do bin/brownfield tables --part $$part --records runs/report/$$part $(FLAGS); done
	bin/brownfield tables --part published --networks '$(NETWORKS)' --records runs/report/published $(FLAGS)
	@$(MAKE) --no-print-directory report-check

# Fails unless every part of REPORT.md and its pages is a whole run of one clean version.
report-check:
	@! grep -H -e 'Not run in this folder' -e 'From `[^`]*--patterns' REPORT.md results/*.md
	@versions=$$(grep -ho 'version `[^`]*`' REPORT.md results/*.md | sort -u); echo "$$versions"; \
		test "$$(echo "$$versions" | grep -c .)" = 1 && ! echo "$$versions" | grep -q -e dirty -e devel || { echo 'not one clean version: run make report'; exit 1; }

# make lint runs vet.
test:
	go test -vet=off ./...

# The packages whose tests start our goroutines. The others would only add minutes of compiling.
CONCURRENT = ./cmd/... ./experiments ./experiments/internal/runner ./plan ./plan/internal/failure \
	./solvers ./solvers/vpr ./solvers/vpr/internal/team

race:
	CGO_ENABLED=1 GORACE=atexit_sleep_ms=0 go test -race -short -vet=off $(CONCURRENT)

lint: $(LINT)
	@unformatted=$$(gofmt -l $$(git ls-files '*.go')) && test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	go build ./... && go vet ./... && GOOS=windows go vet ./solvers/... && $(LINT) run ./...
	cd examples/goheuristic && go vet ./... && ../../$(LINT) run ./...

linter: $(LINT)

$(LINT):
	GOBIN='$(CURDIR)/$(dir $(LINT))' go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(LINT_VERSION)

# Fails if a program written against a released API would no longer compile. apidiff itself only lists.
# Each export is from apidiff -m -w at its commit, without the private packages and the programs.
api: $(APIDIFF)
	@for release in .ci/*.api; do \
		broken=$$($(APIDIFF) -m -incompatible $$release $$(go list -m) 2>&1) || { echo "$$broken"; exit 1; }; \
		! echo "$$broken" | grep -v -e '^Ignoring internal package' -e '^$$' || { echo "incompatible with $$release"; exit 1; }; \
	done

$(APIDIFF):
	GOBIN='$(CURDIR)/$(dir $(APIDIFF))' go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

bench: bench-go bench-peers

fuzz:
	go test ./network/formats -run '^$$' -fuzz '^FuzzRead$$' -fuzztime 2m
	go test ./network/formats -run '^$$' -fuzz '^FuzzReadSolution$$' -fuzztime 30s
	go test ./network/formats -run '^$$' -fuzz '^FuzzReadBeside$$' -fuzztime 30s
	go test ./network/formats -run '^$$' -fuzz '^FuzzReadSNDlibSolution$$' -fuzztime 30s
	go test ./plan -run '^$$' -fuzz '^FuzzRead$$' -fuzztime 30s -fuzzminimizetime 1x

bench-go:
	go test -p 1 -run '^$$' -bench . ./...

# Needs cbc or highs on the PATH, and uses both if it finds both.
bench-peers:
	go run ./bench/peers $(FLAGS)

# NETWORKS is as for published, and may have a folder gins. FLAGS=-help lists the other settings.
bench-reference:
	go run ./bench/reference -networks '$(NETWORKS)' $(FLAGS)

slurm-test: build
	examples/slurm/try-locally.sh bin/brownfield

dist:
	rm -rf dist
	set -e; for platform in $(PLATFORMS); do \
		os=$${platform%/*}; arch=$${platform#*/}; name=brownfield-$(VERSION)-$$os-$$arch; \
		GOOS=$$os GOARCH=$$arch go build -trimpath -ldflags '-s -w $(LDFLAGS)' -o dist/$$name/ ./cmd/brownfield; \
		git ls-files -z README.md REPORT.md 'results/*.md' docs examples plots/figures | xargs -0 tar -cf - | tar -xf - -C dist/$$name; \
		tar -czf dist/$$name.tar.gz -C dist $$name; \
		rm -r dist/$$name; \
	done

clean:
	rm -rf bin dist .tools
