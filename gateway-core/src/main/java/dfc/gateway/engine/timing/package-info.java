/**
 * The third stage: when was each sample really taken? Here stand the stage and the modes. The packages below know no
 * Netty and no frames. Depends on the sequencer and the intake.
 */
package dfc.gateway.engine.timing;
