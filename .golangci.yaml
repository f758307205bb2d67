version: "2"

run:
  tests: true

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt, goimports]
  settings:
    goimports:
      local-prefixes: [github.com/dohovir/dohovir]

linters:
  default: standard
  enable:
    - bodyclose
    - depguard
    - errorlint
    - forbidigo
    - gocritic
    - misspell
    - nolintlint
    - revive

  exclusions:
    presets:
      - std-error-handling # Close, Remove and printing
    rules:
      # The protocol's messages are sentences, and must stay as they are.
      - linters: [staticcheck]
        text: ST1005

  settings:
    misspell:
      # Comments only: a string may quote the protocol, its mistakes included.
      mode: restricted

    nolintlint:
      require-explanation: true
      require-specific: true

    forbidigo:
      analyze-types: true
      forbid:
        - pattern: ^gorm\.DB\.Save$
          msg: Save writes every column and inserts when no row matches; use Create or Updates
        - pattern: ^gorm\.DB\.AutoMigrate$
          msg: the schema changes through SQL migrations only

    revive:
      rules:
        - name: blank-imports
        - name: context-as-argument
          arguments: [{ allow-types-before: "*testing.T,*testing.B,testing.TB" }]
        - name: context-keys-type
        - name: dot-imports
        - name: error-naming
        - name: error-return
        - name: errorf
        - name: increment-decrement
        - name: indent-error-flow
        - name: package-comments
        - name: range
        - name: receiver-naming
        - name: superfluous-else
        - name: time-naming
        - name: unreachable-code
        - name: var-naming

    # Imports point one way, and each rule names what is above its layer:
    #   api, sites > web, worker > workflows > activities > core > registry, batches > requests > contracts
    #   > documents, dossiers, notices, once > rules, store, kep, media > models
    # Tests may assemble the whole system.
    depguard:
      rules:
        temporal-server:
          files: ["!**/internal/sandbox/temporal/*.go"]
          deny:
            - { pkg: go.temporal.io/server, desc: "only internal/sandbox/temporal may import it, so that the nosandbox tag leaves it out" }
            - { pkg: github.com/temporalio/ui-server, desc: "only internal/sandbox/temporal may import it, so that the nosandbox tag leaves it out" }
        testkit-is-for-tests:
          files: ["!$test", "!**/internal/testkit/**", "!**/bench/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/testkit, desc: only tests and benchmarks import it }
        sql-stays-in-store:
          files: ["!$test", "**/{api,workflows,activities,worker}/**", "**/internal/{web,core,batches,sheets,registry,requests,contracts,documents,dossiers,notices,once,rules}/**"]
          deny:
            - { pkg: gorm.io, desc: queries belong in internal/store }
            - { pkg: github.com/jackc/pgx, desc: queries belong in internal/store }
        below-sites:
          files: ["!$test", "**/internal/web/*.go"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/web/, desc: what sites share knows none of them }
        cabinet-apart:
          files: ["!$test", "**/internal/web/cabinet/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/web/console, desc: what both sites need belongs in internal/web }
        console-apart:
          files: ["!$test", "**/internal/web/console/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/web/cabinet, desc: what both sites need belongs in internal/web }
        below-api:
          files: ["!$test", "**/workflows/**", "**/activities/**", "**/models/**", "**/internal/{core,batches,sheets,registry,requests,contracts,documents,dossiers,notices,once,rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/api, desc: imports point down }
            - { pkg: github.com/dohovir/dohovir/internal/web, desc: imports point down }
            - { pkg: github.com/dohovir/dohovir/worker, desc: imports point down }
            - { pkg: github.com/dohovir/dohovir/internal/sandbox, desc: production code does not depend on the sandbox }
            - { pkg: github.com/gin-gonic/gin, desc: HTTP ends at api and web }
        below-workflows:
          files: ["!$test", "**/activities/**", "**/models/**", "**/internal/{core,batches,sheets,registry,requests,contracts,documents,dossiers,notices,once,rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/workflows, desc: imports point down }
        below-activities:
          files: ["!$test", "**/models/**", "**/internal/{core,batches,sheets,registry,requests,contracts,documents,dossiers,notices,once,rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/activities, desc: imports point down }
            - { pkg: go.temporal.io, desc: Temporal ends at activities }
        below-core:
          files: ["!$test", "**/internal/{batches,sheets,registry,requests,contracts,documents,dossiers,notices,once,rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/core, desc: imports point down }
        below-registry:
          files: ["!$test", "**/internal/{requests,contracts,documents,dossiers,notices,once,rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/registry, desc: imports point down }
            - { pkg: github.com/dohovir/dohovir/internal/batches, desc: imports point down }
        below-requests:
          files: ["!$test", "**/internal/{contracts,documents,dossiers,notices,once,rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/requests, desc: imports point down }
        below-contracts:
          files: ["!$test", "**/internal/{documents,dossiers,notices,once,rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/contracts, desc: imports point down }
        below-use-cases:
          files: ["!$test", "**/internal/{rules,shape,views,printout,store,kep,media}/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/documents, desc: imports point down }
            - { pkg: github.com/dohovir/dohovir/internal/dossiers, desc: imports point down }
            - { pkg: github.com/dohovir/dohovir/internal/notices, desc: imports point down }
            - { pkg: github.com/dohovir/dohovir/internal/once, desc: imports point down }
        store-decides-nothing:
          files: ["!$test", "**/internal/store/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/rules, desc: use cases judge and word; the store only reads and writes }
            - { pkg: github.com/dohovir/dohovir/internal/refusal, desc: use cases judge and word; the store only reads and writes }
        rules-are-pure:
          files: ["!$test", "**/internal/rules/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal/store, desc: rules are pure functions of what they are given }
            - { pkg: github.com/dohovir/dohovir/internal/media, desc: rules are pure functions of what they are given }
            - { pkg: gorm.io, desc: rules are pure functions of what they are given }
        kep-knows-no-contracts:
          files: ["!$test", "**/internal/kep/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/models, desc: kep knows nothing of contracts }
            - { pkg: github.com/dohovir/dohovir/internal/rules, desc: kep knows nothing of contracts }
            - { pkg: github.com/dohovir/dohovir/internal/store, desc: kep knows nothing of contracts }
        models-come-last:
          files: ["!$test", "**/models/**"]
          deny:
            - { pkg: github.com/dohovir/dohovir/internal, desc: imports point down }
