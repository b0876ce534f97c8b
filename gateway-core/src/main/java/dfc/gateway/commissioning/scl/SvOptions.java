package dfc.gateway.commissioning.scl;

import dfc.gateway.sv.codec.Reshape;
import java.util.Set;

/**
 * What a control block says of its frames.
 *
 * @param confRev -1 if the file gives none
 * @param fields the optional ones that they have
 * @param routable whether they are R-SV, which travels in UDP
 */
public record SvOptions(long confRev, int asdus, Set<Reshape.Field> fields, boolean routable) {}
