/**
 * The life simulation. A seed draws a substation and what happens to it; the real pipeline carries its frames; and a relay,
 * which knows the truth, judges what comes out.
 */
package dfc.gateway.bench.life;
