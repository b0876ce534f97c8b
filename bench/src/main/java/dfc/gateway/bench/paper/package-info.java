/** The paper's experiments done again, with its rivals as baselines. docs/paper.md discusses the results. */
package dfc.gateway.bench.paper;
