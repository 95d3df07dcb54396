version: "3"

env:
  CGO_ENABLED: "0"

tasks:
  build:
    desc: Build the kastro binary in this folder
    cmd: go build -o kastro{{exeExt}} ./cmd/kastro

  test:
    desc: Run the tests; those that need Chromium skip without it
    cmd: go test ./... {{.CLI_ARGS}}

  lint:
    desc: Check format, style and types (needs Node)
    cmd: bash .ci/lint

  ci:
    desc: Run everything that CI runs
    cmd: bash .ci/run

  release:
    desc: Build the archives, the npm package and their checksums into dist
    cmd: go run ./pkg/internal/release {{.CLI_ARGS}}

  landing:
    desc: Build the landing site and serve it
    cmd: go run ./cmd/kastro serve --production sites/landing

  screenshot:
    desc: Take the README's picture of the themes again (needs Chromium)
    cmd: go test ./sites -run Screenshot -screenshot

  size:
    desc: Compare each widget's script with its twin in plain DOM code
    cmd: go run ./bench/size

  images:
    desc: Time image encoding beside sharp (needs npm)
    cmd: go run ./bench/images {{.CLI_ARGS}}

  speed:
    desc: Time builds against Hugo, Eleventy and Astro (needs hugo and npm)
    cmd: go run ./bench/speed {{.CLI_ARGS}}
