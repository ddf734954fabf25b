// The SDO client. It works through a job: a run of requests, one at a time. Generated code provides
// them as a struct with
//
//   kRequests, kTimeout
//   server(d, request)          the node ID that it goes to
//   wanted(d, request)          false to skip it
//   value(d, request)           what a write sends
//   accept(d, request, value)   keeps what a read has brought, or says that it is out of range
#pragma once

#include "canopen/sdo.hpp"
#include "cw/time.hpp"

namespace cw::canopen {

enum class JobStatus : std::uint8_t { idle, busy, done, failed };

struct Request {
  std::uint16_t index;
  std::uint8_t subindex;
  std::uint8_t size;
  bool is_write;
  bool is_text;
  bool is_optional;  ///< The job goes on if the server refuses it.
};

template <std::uint16_t RequestCount>
class SdoClient {
 public:
  [[nodiscard]] constexpr JobStatus status() const { return status_; }

  constexpr JobStatus start(std::uint16_t first, std::uint16_t end) {
    cancel();
    status_ = JobStatus::busy;
    current_ = first;
    end_ = end;
    return status_;
  }

  constexpr JobStatus cancel() {
    abandon(Abort::general_error);
    status_ = JobStatus::idle;
    current_ = end_ = 0;
    return status_;
  }

  /// Fails a running job and sends nothing more. For an NMT stop or a reset of communication.
  constexpr void drop() {
    const JobStatus status = status_ == JobStatus::busy ? JobStatus::failed : status_;
    *this = {};
    status_ = status;
  }

  template <class Jobs, class Data>
  constexpr void serve(const Data& d) {
    if (timer_.running && timer_.age >= Jobs::kTimeout) {
      timer_ = {};
      abort_ = Abort::none;
      aborted_ = 0;
      abandon(Abort::timed_out);
    }
    while (status_ == JobStatus::busy && !timer_.running) {
      if (current_ >= end_) {
        status_ = JobStatus::done;
      } else if (Jobs::wanted(d, current_)) {
        send_next(Phase::initiate);
      } else {
        ++current_;
      }
    }
  }

  /// Returns whether the frame was the response that the client was waiting for.
  template <class Jobs, class Data>
  constexpr bool receive(Data& d, const Frame& frame) {
    if (phase_ == Phase::none || due_ || current_ >= RequestCount || frame.length == 0 ||
        !has_id(frame, sdo::kResponseBase + Jobs::server(d, current_))) {
      return false;
    }
    const Request& request = Jobs::kRequests[current_];
    if (phase_ == Phase::initiate &&
        (frame.length < sdo::kHeaderBytes || sdo::index_of(frame) != request.index ||
         frame.data[3] != request.subindex)) {
      return false;
    }
    if (sdo::command_of(frame) == sdo::kAbort) {
      finish(request.is_optional);
      return true;
    }
    const Abort fault =
        request.is_write ? after_write(frame, request) : after_read<Jobs>(d, frame, request);
    if (fault != Abort::none) {
      abandon(fault);
    }
    return true;
  }

  template <class Jobs>
  constexpr void elapse(Duration time) {
    timer_.elapse(time, Jobs::kTimeout);
  }

  template <class Jobs>
  [[nodiscard]] constexpr Duration until(Duration soonest) const {
    return timer_.until(Jobs::kTimeout, soonest);
  }

  /// Builds the next frame to send, if any, and sets `number` to the index of its request.
  template <class Jobs, class Data>
  constexpr bool take(const Data& d, Frame& frame, std::uint16_t& number) {
    number = abort_ != Abort::none ? aborted_ : current_;
    if ((abort_ == Abort::none && !due_) || number >= RequestCount) {
      return false;
    }
    const Request& request = Jobs::kRequests[number];
    frame = {sdo::kRequestBase + Jobs::server(d, number), false, 8};
    if (abort_ != Abort::none) {
      frame.data = sdo::abort(request.index, request.subindex, abort_);
    } else if (phase_ == Phase::segment) {
      frame.data = request.is_write ? transfer_.scatter(request.size, nullptr)
                                    : sdo::bare(sdo::kUploadSegment, transfer_.toggle);
    } else if (request.is_write) {
      transfer_.value = Jobs::value(d, number);
      frame.data = sdo::offer(sdo::kDownload, request.index, request.subindex, request.size,
                              transfer_.value);
    } else {
      frame.data = sdo::initiate(sdo::kUpload, request.index, request.subindex, 0);
    }
    abort_ = Abort::none;
    aborted_ = 0;
    due_ = false;
    return true;
  }

  template <class Archive, class Self>
  static constexpr void archive(Archive& bytes, Self& self) {
    bytes.field(self.status_, 2, 0, 3);
    bytes.field(self.current_, 16, 0, RequestCount);
    bytes.field(self.end_, 16, 0, RequestCount);
    bytes.field(self.phase_, 2, 0, 2);
    bytes.flag(self.due_);
    sdo::Transfer::archive(bytes, self.transfer_);
    Timer::archive(bytes, self.timer_, 0xFFFF);
    bytes.field(self.abort_, 32, 0, 0xFFFFFFFF);
    bytes.field(self.aborted_, 16, 0, RequestCount);
  }

 private:
  enum class Phase : std::uint8_t { none, initiate, segment };

  /// The timeout starts now, so that a blocked bus fails the job rather than delays it.
  constexpr void send_next(Phase phase) {
    phase_ = phase;
    due_ = true;
    timer_ = {0, true};
  }

  constexpr void finish(bool succeeded) {
    phase_ = Phase::none;
    due_ = false;
    transfer_ = {};
    timer_ = {};
    ++current_;
    status_ = succeeded ? JobStatus::busy : JobStatus::failed;
  }

  /// Fails the request. If it was already sent, sends an abort and then waits for one more timeout,
  /// so that a late response is not mistaken for the response to the next request.
  constexpr void abandon(Abort code) {
    if (phase_ == Phase::none) {
      return;
    }
    const bool was_sent = phase_ == Phase::segment || !due_;
    abort_ = was_sent ? code : Abort::none;
    aborted_ = was_sent ? current_ : 0;
    finish(false);
    timer_.running = was_sent;
  }

  constexpr Abort after_write(const Frame& frame, const Request& request) {
    const bool initiating = phase_ == Phase::initiate;
    if (sdo::command_of(frame) != (initiating ? sdo::kDownloaded : sdo::kSegmentDownloaded)) {
      return Abort::unknown_command;
    }
    if (!initiating && sdo::has(frame, sdo::kToggle) != transfer_.toggle) {
      return Abort::toggle_not_alternated;
    }
    transfer_.toggle = !initiating && !transfer_.toggle;
    if (request.size <= sdo::kExpeditedBytes || transfer_.done >= request.size) {
      finish(true);
    } else {
      send_next(Phase::segment);
    }
    return Abort::none;
  }

  template <class Jobs, class Data>
  constexpr Abort after_read(Data& d, const Frame& frame, const Request& request) {
    const bool initiating = phase_ == Phase::initiate;
    if (sdo::command_of(frame) != (initiating ? sdo::kUpload : sdo::kSegmentUploaded)) {
      return Abort::unknown_command;
    }
    if (initiating && sdo::has(frame, sdo::kExpedited)) {
      const unsigned size = sdo::expedited_size(frame, request.size);
      const std::uint64_t value = load(frame.data, sdo::kHeaderBytes, size);
      // Some servers answer every expedited read with four bytes, and fill them up with zeros.
      const bool is_padded = size > request.size && value >> 8U * request.size == 0;
      return frame.length < sdo::kHeaderBytes + size
                 ? Abort::too_short
                 : keep<Jobs>(d, request, value, is_padded ? request.size : size);
    }
    if (!initiating) {
      if (sdo::has(frame, sdo::kToggle) != transfer_.toggle) {
        return Abort::toggle_not_alternated;
      }
      if (const Abort fault = transfer_.gather(frame, request.size); fault != Abort::none) {
        return fault;
      }
      if (sdo::has(frame, sdo::kLast)) {
        return keep<Jobs>(d, request, transfer_.value, transfer_.done);
      }
      transfer_.toggle = !transfer_.toggle;
    }
    send_next(Phase::segment);
    return Abort::none;
  }

  template <class Jobs, class Data>
  constexpr Abort keep(Data& d, const Request& request, std::uint64_t value, unsigned size) {
    if (const Abort fault = sdo::check_size(size, request.size, request.is_text);
        fault != Abort::none) {
      return fault;
    }
    finish(Jobs::accept(d, current_, value));
    return Abort::none;
  }

  JobStatus status_ = JobStatus::idle;
  std::uint16_t current_ = 0;
  std::uint16_t end_ = 0;
  Phase phase_ = Phase::none;
  bool due_ = false;
  sdo::Transfer transfer_;
  Timer timer_;  ///< Times the wait for a response or, with no phase, the pause after an abort.
  Abort abort_ = Abort::none;
  std::uint16_t aborted_ = 0;
};

}  // namespace cw::canopen
