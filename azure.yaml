name: freightlake

services:
  pipeline:
    project: .
    host: function
    language: ts
    # DuckDB's binding is per platform, so Azure installs the packages, not this machine.
    remoteBuild: true

hooks:
  postprovision:
    posix:
      shell: sh
      run: node infra/hooks/postprovision.js
      interactive: true
    windows:
      shell: pwsh
      run: node infra/hooks/postprovision.js
      interactive: true
