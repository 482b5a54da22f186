#!/usr/bin/env node
import { loadCli } from '../dist/load-bundle.js'

await loadCli().main()
