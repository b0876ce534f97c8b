package dfc.gateway.sv.codec;

import org.jspecify.annotations.Nullable;

/**
 * The names under which a frame is republished. A null field stays as it came.
 *
 * @param destination a MAC address in the low 48 bits
 */
public record Identity(
        @Nullable String svId,
        @Nullable Integer appId,
        @Nullable Long destination,
        @Nullable Integer vlanId,
        @Nullable Integer vlanPriority) {}
