/**
 * Makes one stream of several streams' corrected samples: it chooses among sources, waits for them, and adds them up. The
 * publishing drives it, since the values must have come from the backend. Depends on the stages up to the correction.
 */
package dfc.gateway.engine.composing;
