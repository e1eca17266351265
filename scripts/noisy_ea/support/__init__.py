"""Small tools that every other package may use: errors, files, interrupts and the compiler."""
