package dfc.gateway.engine.intake;

import dfc.gateway.engine.settings.PipelineSettings;
import dfc.gateway.engine.status.GatewayFigures;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;

/**
 * A handler of the pipeline that comes after the intake. It takes one type of message from the stage before, which is
 * reused and so holds only during the call, and it owns one {@link Part} of each stream's state.
 */
public abstract class Stage<P extends Stage.Part> extends ChannelInboundHandlerAdapter {
    /** What one stage keeps of one stream. */
    public interface Part {
        /** A reload may have changed the stream's settings. */
        default void configure() {}

        /** Called every 10 ms. */
        default void tick(long stampNanos, long nowNanos) {}

        /** Writes the stream's figures and alarms, and changes nothing else. */
        default void report(long nowNanos) {}

        /** The input has ended. */
        default void finish() {}

        /** The stream is forgotten. */
        default void close() {}
    }

    /** Where its part stands among those of a stream. */
    private int position;

    protected abstract P open(SvStream stream);

    @Override
    public final void handlerAdded(ChannelHandlerContext context) {
        position = context.pipeline().names().indexOf(context.name()) - 1; // The intake has no part.
    }

    @SuppressWarnings("unchecked") // open made it
    protected final P part(SvStream stream) {
        Part part = stream.parts[position];
        if (part == null) {
            part = stream.parts[position] = open(stream);
        }
        return (P) part;
    }

    /** Closes the stream's part, and opens another. */
    protected final P reopen(SvStream stream) {
        part(stream).close();
        stream.parts[position] = null;
        return part(stream);
    }

    /** Whether any of the stream's frames has come this far. */
    protected final boolean opened(SvStream stream) {
        return stream.parts[position] != null;
    }

    /** Called every 10 ms, after its parts. */
    public void tick(long stampNanos, long nowNanos) {}

    /** Writes the figures that belong to no one stream. */
    public void report(GatewayFigures figures, long nowNanos) {}

    /** Takes up reloaded settings, before its parts do. */
    public void configure(PipelineSettings settings) {}
}
