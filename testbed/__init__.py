"""Real parts around Pixelwire, shared by the demo, the tests and the benchmarks."""
