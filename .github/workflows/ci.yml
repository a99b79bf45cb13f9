# This workflow has not been run yet. .ci/run itself is checked on Debian 12, hence the container.
name: CI
on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    timeout-minutes: 60
    env:
      SIGJEFF_DATA_DIR: /tmp/studies
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - run: make dev
      - run: .venv/bin/python scripts/fetch_studies.py "$SIGJEFF_DATA_DIR"
      - run: .ci/run
