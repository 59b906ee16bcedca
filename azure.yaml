name: freightlake

services:
  pipeline:
    project: .
    host: function
    language: ts
    # DuckDB's binding is per platform, so Azure installs the packages, not this machine.
    remoteBuild: true

hooks:
  preprovision:
    posix:
      shell: sh
      run: node infra/hooks/preprovision.js
      interactive: true
    windows:
      shell: pwsh
      run: node infra/hooks/preprovision.js
      interactive: true
  # The pipeline needs nothing that this hook makes, so its failure does not fail the deployment.
  postdeploy:
    posix:
      shell: sh
      run: node infra/hooks/postdeploy.js
      interactive: true
      continueOnError: true
    windows:
      shell: pwsh
      run: node infra/hooks/postdeploy.js
      interactive: true
      continueOnError: true
