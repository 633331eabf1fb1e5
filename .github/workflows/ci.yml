# This workflow has never been run on GitHub. .ci/run itself is what the project is tested with.
name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    # .ci/run installs Debian's packages, as root.
    container: node:22-trixie
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
        with:
          # The rehearsal upgrades from earlier releases.
          fetch-depth: 0
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - uses: google-github-actions/setup-gcloud@v2
      - run: .ci/run
