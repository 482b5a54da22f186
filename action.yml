name: gptlint
description: Lint what a pull request changed, with cached verdicts, annotations and a job summary.
branding:
  icon: check-square
  color: blue

inputs:
  args:
    description: More flags and paths, separated by white space. No shell reads them, so quotes have no effect.
    default: ''
  only-changes:
    description: In a pull request or a merge queue, report only what the change caused. With false, lint everything.
    default: 'true'
  since:
    description: The ref to compare with, in place of the pull request's base.
    default: ''
  working-directory:
    description: The folder to lint.
    default: .
  cache-key:
    description: Keeps the caches of several projects or jobs apart.
    default: default

outputs:
  exit-code:
    description: 0 if the code passed, 1 if errors were found, and 2 if work was left unchecked.
    value: ${{ steps.lint.outputs.exit-code }}

runs:
  using: composite
  steps:
    - id: cache
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/gptlint-cache
        key: gptlint/${{ inputs.cache-key }}/${{ github.run_id }}-${{ github.run_attempt }}-${{ github.job }}
        restore-keys: gptlint/${{ inputs.cache-key }}/

    - id: lint
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      # Values reach the script as variables, so that none of them can become code.
      env:
        ARGS: ${{ inputs.args }}
        ONLY_CHANGES: ${{ inputs.only-changes }}
        SINCE: ${{ inputs.since }}
        QUEUE_BASE: ${{ github.event.merge_group.base_sha }}
      run: |
        fail() {
          echo "::error title=gptlint::$1"
          echo 'exit-code=2' >> "$GITHUB_OUTPUT"
          exit 2
        }
        [[ $ONLY_CHANGES =~ ^(true|false)$ ]] || fail 'Set only-changes to true or false.'

        # The name gptlint on npm is another package's, so nothing is ever installed by name.
        folder=$PWD
        while [[ ! -f $folder/node_modules/gptlint/bin/gptlint.js && ! -e $folder/.git && $folder == /?* ]]; do
          folder=${folder%/*}
        done
        program=$folder/node_modules/gptlint/bin/gptlint.js
        if [[ ! -f $program || ! -f $folder/node_modules/gptlint/dist/build.json ]]; then
          program=$GITHUB_ACTION_PATH/bin/gptlint.js
          [[ -f $GITHUB_ACTION_PATH/dist/build.json ]] ||
            (cd "$GITHUB_ACTION_PATH" && npm ci --include=dev --no-audit --no-fund) ||
            fail 'The action could not be built. It needs Node 20 or later.'
        fi

        base=
        if [[ $ONLY_CHANGES == true ]]; then
          base=${SINCE:-${QUEUE_BASE:-${GITHUB_BASE_REF:+origin/$GITHUB_BASE_REF}}}
        fi
        # By default actions/checkout fetches one commit, which leaves out the merge base.
        if [[ -n $base && $(git rev-parse --is-shallow-repository) == true ]]; then
          git fetch --quiet --unshallow origin '+refs/heads/*:refs/remotes/origin/*' ||
            fail 'The history could not be fetched. Check out with fetch-depth: 0.'
        fi

        read -r -d '' -a args <<< "$ARGS" || true
        code=0
        node "$program" ${base:+"--since=$base"} --cache-dir "$RUNNER_TEMP/gptlint-cache" \
          --format stylish --format github --format markdown --output-file "$GITHUB_STEP_SUMMARY" \
          "${args[@]}" || code=$?
        echo "exit-code=$code" >> "$GITHUB_OUTPUT"
        exit "$code"

    # A run that fails has paid for its verdicts too.
    - if: always() && steps.cache.outputs.cache-primary-key != ''
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/gptlint-cache
        key: ${{ steps.cache.outputs.cache-primary-key }}
