package dfc.gateway.scl;

import java.util.List;

/**
 * One SampledValueControl, with the address that the Communication section gives it.
 *
 * @param reference as in {@code MU01/LD0/LLN0.MSVCB01}
 * @param svId empty if the file gives none
 * @param smpRate 0 if the file gives none that can be used
 * @param perSecond whether {@code smpRate} counts a second, and not a cycle
 */
public record ControlBlock(
        String reference,
        int line,
        String svId,
        int smpRate,
        boolean perSecond,
        List<String> channelNames,
        Address address) {

    ControlBlock with(List<String> names) {
        return new ControlBlock(reference, line, svId, smpRate, perSecond, names, address);
    }

    ControlBlock with(Address other) {
        return new ControlBlock(reference, line, svId, smpRate, perSecond, channelNames, other);
    }
}
