name: Test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
          cache: npm
      # The runners come with a compiler and Chrome. Off Linux, the tests that need a sound card are skipped.
      - name: Install a virtual sound card and display
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y --no-install-recommends pulseaudio pulseaudio-utils libasound2-plugins libasound2-dev xvfb
      - run: npm ci
      - name: Load the sound drivers, and list the devices
        run: npx oscillarium devices
      - run: npm test
      - name: Fetch Electron
        if: ${{ !cancelled() }}
        run: node node_modules/electron/install.js
      # The remedy that the launcher gives when AppArmor refuses the sandbox.
      - name: Allow Electron's sandbox
        if: ${{ !cancelled() && runner.os == 'Linux' }}
        working-directory: node_modules/electron/dist
        run: sudo chown root chrome-sandbox && sudo chmod 4755 chrome-sandbox
      - name: Start the desktop app, by itself and through the launcher
        if: ${{ !cancelled() }}
        run: ${{ runner.os == 'Linux' && 'xvfb-run -a ' || '' }}npm run test:electron
