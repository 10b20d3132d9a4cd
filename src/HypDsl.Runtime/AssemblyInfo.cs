// Scratch buffers are written before they are read, and clearing them would cost as much as a small projection.
[module: System.Runtime.CompilerServices.SkipLocalsInit]
