# Save as .gitlab-ci.yml, set the CI/CD variables FIRMLY_GIT_URL and FIRMLY_COMMIT, and add a pipeline schedule.
variables:
  SUBJECT: python3 tests/serve_prox.py  # Your program.
  NIGHTLY_SECONDS: "900"

.firmly:
  image: debian:12
  timeout: 1h
  # The wheel takes minutes to build. A run with findings keeps it too.
  cache:
    key: firmly-debian12-$FIRMLY_COMMIT
    paths: [wheelhouse]
    when: always
  before_script:
    - apt-get update
    - apt-get install --yes --no-install-recommends ca-certificates git python3-venv
    - python3 -m venv /opt/venv
    - export PATH="/opt/venv/bin:$PATH"
    - |
      if ! ls wheelhouse/firmly-*.whl; then
        apt-get install --yes --no-install-recommends python3-dev g++ cmake ninja-build \
          libbenchmark-dev libboost-math-dev libcli11-dev libeigen3-dev libfast-float-dev libfmt-dev \
          libgmock-dev libgtest-dev libhwy-dev librapidcheck-dev libsdp-dev libstb-dev nlohmann-json3-dev zlib1g-dev
        pip wheel --no-deps --wheel-dir wheelhouse "git+${FIRMLY_GIT_URL:?}@${FIRMLY_COMMIT:?}"
      fi
    - pip install wheelhouse/firmly-*.whl  # Install what your program needs here too.
  artifacts:
    when: always
    paths: [firmly.html, firmly-failures.json]
    reports:
      junit: firmly.xml

laws:
  extends: .firmly
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_PIPELINE_SOURCE == "push" && $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  script:
    - |
      firmly verify --exec "$SUBJECT" --seed 1 --time-budget 120 \
        --replay tests/firmly/replays --known-failures tests/firmly/known-failures.txt \
        --save firmly-failures.json --junit firmly.xml --html firmly.html

nightly-laws:
  extends: .firmly
  rules:
    - if: $CI_PIPELINE_SOURCE == "schedule"
  script:
    - |
      firmly verify --exec "$SUBJECT" --seed random --cases 1e9 --time-budget "$NIGHTLY_SECONDS" \
        --replay tests/firmly/replays --known-failures tests/firmly/known-failures.txt \
        --save firmly-failures.json --junit firmly.xml --html firmly.html
