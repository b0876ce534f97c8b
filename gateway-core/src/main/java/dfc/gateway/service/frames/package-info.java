/**
 * The process that carries the frames: their loop, and the threads that look after it. Depends on the link, the engine, and the
 * simulator for its warm-up. It knows the monitor only by name.
 */
package dfc.gateway.service.frames;
