# Save as .github/workflows/firmly.yml, and set the repository variables FIRMLY_GIT_URL and FIRMLY_COMMIT.
name: firmly

on:
  pull_request:
  push:
    branches: [main]
  schedule:
    - cron: "17 3 * * *"

permissions:
  contents: read

env:
  SUBJECT: python3 tests/serve_prox.py  # Your program.
  NIGHTLY_SECONDS: "900"

jobs:
  laws:
    runs-on: ubuntu-latest
    container: debian:12
    timeout-minutes: 60
    steps:
      - name: Install Python and git
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends ca-certificates git python3-venv
          python3 -m venv /opt/venv
          echo /opt/venv/bin >> "$GITHUB_PATH"

      - uses: actions/checkout@v4

      # The wheel takes minutes to build. It is saved at once, so that a run with findings keeps it too.
      - id: wheel
        uses: actions/cache/restore@v4
        with:
          path: wheelhouse
          key: firmly-debian12-${{ runner.arch }}-${{ vars.FIRMLY_COMMIT }}

      - name: Build firmly
        if: steps.wheel.outputs.cache-hit != 'true'
        env:
          FIRMLY_GIT_URL: ${{ vars.FIRMLY_GIT_URL }}
          FIRMLY_COMMIT: ${{ vars.FIRMLY_COMMIT }}
        run: |
          apt-get install --yes --no-install-recommends python3-dev g++ cmake ninja-build \
            libbenchmark-dev libboost-math-dev libcli11-dev libeigen3-dev libfast-float-dev libfmt-dev \
            libgmock-dev libgtest-dev libhwy-dev librapidcheck-dev libsdp-dev libstb-dev nlohmann-json3-dev zlib1g-dev
          pip wheel --no-deps --wheel-dir wheelhouse "git+${FIRMLY_GIT_URL:?}@${FIRMLY_COMMIT:?}"

      - if: steps.wheel.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: wheelhouse
          key: ${{ steps.wheel.outputs.cache-primary-key }}

      - name: Install firmly  # Install what your program needs here too.
        run: pip install wheelhouse/firmly-*.whl

      - name: Check the laws with a fixed seed
        if: github.event_name != 'schedule'
        run: |
          firmly verify --exec "$SUBJECT" --seed 1 --time-budget 120 \
            --replay tests/firmly/replays --known-failures tests/firmly/known-failures.txt \
            --save firmly-failures.json --junit firmly.xml --html firmly.html

      - name: Search with a fresh seed
        if: github.event_name == 'schedule'
        run: |
          firmly verify --exec "$SUBJECT" --seed random --cases 1e9 --time-budget "$NIGHTLY_SECONDS" \
            --replay tests/firmly/replays --known-failures tests/firmly/known-failures.txt \
            --save firmly-failures.json --junit firmly.xml --html firmly.html

      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: firmly
          path: |
            firmly.xml
            firmly.html
            firmly-failures.json
