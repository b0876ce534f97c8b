/** The benchmarks of docs/performance.md. They drive the packaged product, or its classes, and print what they measure. */
package dfc.gateway.bench.speed;
