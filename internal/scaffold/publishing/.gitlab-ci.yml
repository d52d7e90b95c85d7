# Checks every push, and publishes the default branch on GitLab Pages.
#
# Once, under Settings > CI/CD > Variables: add VARIORUM_REPOSITORY, the git address that you
# cloned Variorum from. End it with #TAG to stay on one release.
variables:
  GIT_DEPTH: "0" # each work's page lists its revisions
  # GitLab keeps only what lies within the project's folder.
  XDG_CACHE_HOME: $CI_PROJECT_DIR/.cache
  GOMODCACHE: $CI_PROJECT_DIR/.cache/go-mod
  GOFLAGS: -modcacherw

default:
  image: golang:1
  cache:
    key: variorum
    paths: [.variorum, .cache]
  before_script:
    - apt-get update && apt-get install -y --no-install-recommends nodejs npm
    - |
      : "${VARIORUM_REPOSITORY:?set this variable to the git address of Variorum}"
      address=${VARIORUM_REPOSITORY%%#*}
      tag=${VARIORUM_REPOSITORY#"$address"}
      git clone --depth 1 ${tag:+--branch "${tag#?}"} -- "$address" /tmp/variorum
      go install -C /tmp/variorum .

check:
  script: variorum check --format gitlab > code-quality.json
  artifacts:
    when: always
    reports:
      codequality: code-quality.json
  rules:
    - if: $CI_COMMIT_BRANCH != $CI_DEFAULT_BRANCH

pages:
  script: variorum build --base-url "$CI_PAGES_URL/"
  artifacts:
    paths: [public]
  rules:
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
