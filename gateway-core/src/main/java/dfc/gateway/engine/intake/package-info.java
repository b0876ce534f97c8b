/**
 * The first stage: it decodes each frame, finds its stream, refuses what was not commissioned, and decides who may
 * publish under a name. Also holds what the later stages are built on.
 * Depends on {@code settings}, {@code status} and the codec.
 */
package dfc.gateway.engine.intake;
