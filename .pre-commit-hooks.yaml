- id: gptlint
  name: gptlint
  description: Checks the lines that are about to be committed against the project's rules.
  entry: gptlint --staged
  language: node
  # gptlint asks git for the changes itself, and one process keeps to one spending cap.
  pass_filenames: false
  # A commit that only deletes files can still break a project rule.
  always_run: true
  stages: [pre-commit]
  # The name of that stage is new in this version.
  minimum_pre_commit_version: 3.2.0

- id: gptlint-files
  name: gptlint
  description: Checks the whole of each file that pre-commit names, also under --all-files.
  entry: gptlint --only-selected
  language: node
  types: [text]
  require_serial: true
  minimum_pre_commit_version: 3.2.0
