// MPI's default error handler aborts the job, so no call here can return a failure.

#include <mpi.h>

#include <mutex>
#include <thread>

#include "host/cluster/cluster.hpp"
#include "host/cluster/job.hpp"
#include "host/run/backends/worker_task.hpp"
#include "host/run/sweep/sweep.hpp"
#include "host/threads/worker_threads.hpp"

namespace bucklemap::detail {
namespace {

/// What a rank sends to its communicator's rank 0. A delivery is followed by the tile's words.
struct Request {
  enum class Kind : std::uint8_t { claim, deliver, leave };
  Kind kind;
  Tile tile;
  Tally tally;
};

constexpr int request_tag = 1;
constexpr int data_tag = 2;

/// The ranks that share one sweep, numbered from 0 among themselves.
struct Communicator {
  MPI_Comm ranks = MPI_COMM_NULL;
  int rank = 0;
  int size = 1;

  template <class Message>
  void send(const Message& message, int to, int tag) const {
    MPI_Send(&message, sizeof message, MPI_BYTE, to, tag, ranks);
  }

  /// Sleeps between looks, since a blocking receive would keep a core from the workers.
  template <class Message>
  int receive(Message& message, int from, int tag) const {
    MPI_Status status;
    for (int arrived = 0; MPI_Iprobe(from, tag, ranks, &arrived, &status), arrived == 0;) {
      std::this_thread::sleep_for(std::chrono::microseconds(100));
    }
    MPI_Recv(&message, sizeof message, MPI_BYTE, status.MPI_SOURCE, tag, ranks, MPI_STATUS_IGNORE);
    return status.MPI_SOURCE;
  }
};

class World {
 public:
  World() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    if (provided < MPI_THREAD_SERIALIZED) {
      throw std::runtime_error(
          "this MPI does not allow threads. Use another, or --shard and merge.");
    }
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &size);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_rank(machine, &rank_on_machine);
    MPI_Comm_size(machine, &ranks_on_machine);
    MPI_Comm_free(&machine);
  }
  World(const World&) = delete;
  World& operator=(const World&) = delete;
  ~World() { MPI_Finalize(); }

  /// Every rank must call it.
  Communicator communicator_for(const RankJob& job) const {
    const JobDigest mine = JobDigest::of(job);
    std::vector<JobDigest> jobs(static_cast<std::size_t>(size));
    MPI_Allgather(&mine, sizeof mine, MPI_BYTE, jobs.data(), sizeof mine, MPI_BYTE, MPI_COMM_WORLD);
    const auto leader = static_cast<int>(leader_of(jobs, static_cast<std::size_t>(rank)));
    // Said once, since it may as well be a slip as a disk that is not shared.
    const auto follows = [&](const JobDigest& other) {
      return !other.has_config && other.arguments == mine.arguments;
    };
    if (jobs[leader].has_config && std::ranges::find_if(jobs, follows) == jobs.begin() + rank) {
      std::fprintf(stderr,
                   "bucklemap: rank %d cannot read its config, so it and any other such rank work "
                   "on the sweep of rank %d.\n",
                   rank, leader);
    }
    Communicator communicator;
    MPI_Comm_split(MPI_COMM_WORLD, leader, rank == leader ? -1 : rank, &communicator.ranks);
    MPI_Comm_rank(communicator.ranks, &communicator.rank);
    MPI_Comm_size(communicator.ranks, &communicator.size);
    return communicator;
  }

  /// With one GPU, or its share of the machine's cores.
  std::unique_ptr<Backend> backend(Compute compute, const SweepPlan& plan) const {
    if (compute.threads == 0) {
      const int share = static_cast<int>(std::thread::hardware_concurrency()) / ranks_on_machine;
      compute.threads = std::clamp(share, 1, make_cpu_backend("scalar", 0)->worker_count());
    }
    return choose_backend(compute, workload_of(plan), rank_on_machine);
  }

  int rank = 0;
  int size = 1;
  int rank_on_machine = 0;
  int ranks_on_machine = 1;
};

/// Rank 0's side of the exchange.
class Dispatch {
 public:
  explicit Dispatch(const Communicator& communicator)
      : communicator_(communicator), present_(communicator.size - 1) {}
  Dispatch(const Dispatch&) = delete;
  Dispatch& operator=(const Dispatch&) = delete;

  /// However the sweep ended, the other ranks are sent home.
  ~Dispatch() {
    if (!started_) announce({});
    std::vector<std::uint64_t> discarded;
    while (present_ > 0) {
      if (const auto delivery = next_delivery([](std::uint64_t) { return Tile{}; })) {
        MPI_Status status;
        int words = 0;
        MPI_Probe(delivery->rank, data_tag, communicator_.ranks, &status);
        MPI_Get_count(&status, MPI_UINT64_T, &words);
        discarded.resize(static_cast<std::size_t>(words));
        receive_words(discarded, delivery->rank);
      }
    }
  }

  void serve(const SweepPlan& plan, TileExchange& exchange, const std::atomic<bool>& stop) {
    announce(plan.study.config.text);
    PackedTile packed(plan.layout);
    while (present_ > 0) {
      const auto delivery = next_delivery(
          [&](std::uint64_t points) { return stop ? Tile{} : exchange.claim(points); });
      if (!delivery) continue;
      packed.resize(delivery->request.tile);
      receive_words(packed.words(), delivery->rank);
      exchange.deliver(packed, delivery->request.tally);
    }
  }

 private:
  struct Delivery {
    int rank;
    Request request;
  };

  /// An empty config means that there is nothing to do.
  void announce(const std::string& config) {
    started_ = true;
    for (int rank = 1; rank <= present_; ++rank) {
      communicator_.send(config.size(), rank, request_tag);
      MPI_Send(config.data(), static_cast<int>(config.size()), MPI_CHAR, rank, data_tag,
               communicator_.ranks);
    }
  }

  /// Answers one request, unless it is a delivery.
  template <class Claim>
  std::optional<Delivery> next_delivery(const Claim& claim) {
    Request request{};
    const int rank = communicator_.receive(request, MPI_ANY_SOURCE, request_tag);
    if (request.kind == Request::Kind::deliver) return Delivery{rank, request};
    if (request.kind == Request::Kind::claim)
      communicator_.send(claim(request.tile.count), rank, request_tag);
    if (request.kind == Request::Kind::leave) --present_;
    return {};
  }

  void receive_words(std::span<std::uint64_t> words, int rank) const {
    MPI_Recv(words.data(), static_cast<int>(words.size()), MPI_UINT64_T, rank, data_tag,
             communicator_.ranks, MPI_STATUS_IGNORE);
  }

  const Communicator& communicator_;
  int present_;
  bool started_ = false;
};

/// Every other rank's side.
class RemoteFile final : public TileExchange {
 public:
  explicit RemoteFile(const Communicator& communicator) : communicator_(communicator) {}

  Tile claim(std::uint64_t points) override {
    const std::scoped_lock lock(mutex_);
    communicator_.send(Request{Request::Kind::claim, {0, points}, {}}, 0, request_tag);
    Tile tile{};
    communicator_.receive(tile, 0, request_tag);
    return tile;
  }

  void deliver(PackedTile& packed, const Tally& tally) override {
    const std::scoped_lock lock(mutex_);
    communicator_.send(Request{Request::Kind::deliver, packed.tile(), tally}, 0, request_tag);
    MPI_Send(packed.words().data(), static_cast<int>(packed.words().size()), MPI_UINT64_T, 0,
             data_tag, communicator_.ranks);
  }

 private:
  const Communicator& communicator_;
  std::mutex mutex_;
};

void work_for_rank_zero(const World& world, const Communicator& communicator,
                        const SweepOptions& options) {
  std::size_t length = 0;
  communicator.receive(length, 0, request_tag);
  Config config{std::string(length, ' ')};
  MPI_Recv(config.text.data(), static_cast<int>(length), MPI_CHAR, 0, data_tag, communicator.ranks,
           MPI_STATUS_IGNORE);
  if (length > 0) {
    SweepPlan plan(config);
    plan.divide_among(static_cast<std::uint64_t>(communicator.size));
    const std::unique_ptr<Backend> backend = world.backend(options.compute, plan);
    // Larger tiles than at home, since each costs a round trip. Those of a reduction are large.
    const std::uint64_t points =
        options.tile_points > 0 || plan.study.reduction
            ? options.tile_points
            : backend->tile_points(2 * plan.study.model->traits().tile_points);
    RemoteFile file(communicator);
    run_on_threads([&] { return backend->worker_count(); },
                   worker_task_for(plan, *backend, points, file),
                   [&options] { return options.compute.on_progress({}); });
  }
  communicator.send(Request{Request::Kind::leave, {}, {}}, 0, request_tag);
}

}  // namespace

std::optional<SweepSummary> sweep_across_ranks(const std::string& config_name,
                                               const std::function<Config()>& read_config,
                                               const std::filesystem::path& output,
                                               const SweepOptions& options) {
  const World world;
  std::error_code ignored;
  RankJob job{config_name + '\0' + output.string(),
              weakly_canonical(absolute(output, ignored), ignored),
              {}};
  std::optional<Config> config;
  std::exception_ptr unread;
  try {
    config = read_config();
    // Only one rank gets the standard input.
    if (!config->text.empty()) job.config = config->text;
  } catch (const InputError&) {
    unread = std::current_exception();
  }
  const Communicator communicator = world.communicator_for(job);
  if (communicator.rank == 0) {
    Dispatch dispatch(communicator);
    if (!config) std::rethrow_exception(unread);
    SweepPlan plan(*config);
    plan.divide_among(static_cast<std::uint64_t>(communicator.size));
    const std::unique_ptr<Backend> backend = world.backend(options.compute, plan);
    SweepSummary summary =
        sweep_on(*backend, plan, output, options, std::bind_front(&Dispatch::serve, &dispatch));
    if (communicator.size > 1)
      summary.backend += ", " + std::to_string(communicator.size) + " ranks";
    return summary;
  }
  try {
    work_for_rank_zero(world, communicator, options);
  } catch (const std::exception& error) {
    // Its tiles would never come back. The file stays resumable.
    std::fprintf(stderr, "bucklemap: rank %d: %s\n", world.rank, error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  return {};
}

}  // namespace bucklemap::detail
