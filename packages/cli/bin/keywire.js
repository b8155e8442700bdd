#!/usr/bin/env node
// npm links a command only if its file exists, which in a fresh clone the build's output does not.
import '../dist/main.js';
