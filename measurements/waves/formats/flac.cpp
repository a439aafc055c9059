#include "measurements/waves/formats/flac.hpp"

#include <FLAC/stream_decoder.h>

#include <algorithm>
#include <memory>
#include <new>
#include <vector>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill::measurements {
namespace {

/// What libFLAC's callbacks share. No exception may pass through them, so they only note what happens.
struct FlacState {
  std::istream& stream;
  std::size_t channel, channels;
  std::vector<std::int32_t> block = std::vector<std::int32_t>(FLAC__MAX_BLOCK_SIZE);
  std::size_t filled = 0;
  bool is_damaged = false, has_begun = false;
};

FLAC__StreamDecoderReadStatus read_bytes(const FLAC__StreamDecoder* /*decoder*/, FLAC__byte* bytes, std::size_t* count,
                                         void* data) {
  *count = static_cast<FlacState*>(data)->stream.read(reinterpret_cast<char*>(bytes), *count).gcount();
  return *count > 0 ? FLAC__STREAM_DECODER_READ_STATUS_CONTINUE : FLAC__STREAM_DECODER_READ_STATUS_END_OF_STREAM;
}

FLAC__StreamDecoderWriteStatus keep_block(const FLAC__StreamDecoder* /*decoder*/, const FLAC__Frame* frame,
                                          const FLAC__int32* const* channels, void* data) {
  FlacState& state = *static_cast<FlacState*>(data);
  if (state.is_damaged || frame->header.channels != state.channels || frame->header.blocksize > state.block.size()) {
    return FLAC__STREAM_DECODER_WRITE_STATUS_ABORT;
  }
  state.has_begun = true;
  state.filled = frame->header.blocksize;
  std::copy_n(channels[state.channel], state.filled, state.block.begin());
  return FLAC__STREAM_DECODER_WRITE_STATUS_CONTINUE;
}

void note_damage(const FLAC__StreamDecoder* /*decoder*/, FLAC__StreamDecoderErrorStatus /*status*/, void* data) {
  static_cast<FlacState*>(data)->is_damaged = true;
}

}  // namespace

bool decode_flac(std::istream& stream, const std::string& file, std::size_t channel, std::size_t channels,
                 const std::function<void(std::span<const std::int32_t>)>& take) {
  FlacState state{stream, channel, channels};
  const std::unique_ptr<FLAC__StreamDecoder, void (*)(FLAC__StreamDecoder*)> decoder(FLAC__stream_decoder_new(),
                                                                                     FLAC__stream_decoder_delete);
  if (!decoder ||
      FLAC__stream_decoder_init_stream(decoder.get(), read_bytes, nullptr, nullptr, nullptr, nullptr, keep_block,
                                       nullptr, note_damage, &state) != FLAC__STREAM_DECODER_INIT_STATUS_OK) {
    throw std::bad_alloc();
  }
  while (!state.is_damaged && FLAC__stream_decoder_get_state(decoder.get()) != FLAC__STREAM_DECODER_END_OF_STREAM) {
    state.filled = 0;
    if (FLAC__stream_decoder_process_single(decoder.get()) == 0) state.is_damaged = true;
    take(std::span(state.block).first(state.filled));
  }
  if (!state.has_begun) {
    throw InputError({file}, "expected a FLAC stream of " + count_text(channels, "signal") +
                                 ", as the header says; it is none, or is damaged");
  }
  return !state.is_damaged;
}

}  // namespace pulsemill::measurements
