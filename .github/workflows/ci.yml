name: CI
on: [push, pull_request]
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container:
      image: debian:12
      # ThreadSanitizer and the fuzzer turn address randomisation off, which the default profile forbids.
      options: --init --security-opt seccomp=unconfined
    steps:
      - uses: actions/checkout@v4
      - run: bash .ci/run
