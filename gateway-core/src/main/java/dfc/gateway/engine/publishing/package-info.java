/**
 * The last stage: it writes each ready frame under its published identity, waits for the backend's values, and sends
 * it, alone or as one half of a pair. It drives {@code composing}, and sends its frames too. Depends on that, and on the stages before it.
 */
package dfc.gateway.engine.publishing;
