# Checks every push and pull request, and publishes the default branch on GitHub Pages.
#
# Once, in the repository's settings:
#   Pages > Source: GitHub Actions.
#   Secrets and variables > Actions > Variables: VARIORUM_REPOSITORY, the git address that you
#   cloned Variorum from. End it with #TAG to stay on one release.
name: Publish the edition

on:
  push:
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: pages-${{ github.ref }}

env:
  VARIORUM_REPOSITORY: ${{ vars.VARIORUM_REPOSITORY }}
  PUBLISH: ${{ github.ref == format('refs/heads/{0}', github.event.repository.default_branch) }}

jobs:
  build:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: read
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0 # each work's page lists its revisions
          persist-credentials: false
      - uses: actions/setup-go@v6
        with:
          go-version: stable
          cache: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - name: Keep the cache
        uses: actions/cache@v4
        with:
          path: |
            .variorum
            ~/.cache/variorum
            ~/.cache/go-build
            ~/go/pkg/mod
          key: variorum-${{ github.sha }}
          restore-keys: variorum-
      - name: Install Variorum
        run: |
          : "${VARIORUM_REPOSITORY:?set this variable to the git address of Variorum}"
          address=${VARIORUM_REPOSITORY%%#*}
          tag=${VARIORUM_REPOSITORY#"$address"}
          git clone --depth 1 ${tag:+--branch "${tag#?}"} -- "$address" "$RUNNER_TEMP/variorum"
          go install -C "$RUNNER_TEMP/variorum" .
      - name: Check the edition
        run: variorum check
      - id: pages
        if: env.PUBLISH == 'true'
        uses: actions/configure-pages@v5
      - name: Build the site
        env:
          BASE_URL: ${{ steps.pages.outputs.base_url }}
        run: variorum build ${BASE_URL:+--base-url "$BASE_URL/"}
      - if: env.PUBLISH == 'true'
        uses: actions/upload-pages-artifact@v4
        with:
          path: public

  deploy:
    needs: build
    if: github.ref == format('refs/heads/{0}', github.event.repository.default_branch)
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v4
