-- The arguments are a file of raw requests with a NUL after each, how many to pipeline, and optionally the one status
-- that responses may have.

local batches = {}
local asked = 0
local threads = {}
unexpected = 0

function setup(thread)
  threads[#threads + 1] = thread
end

function init(args)
  local file = assert(io.open(args[1], "rb"))
  local requests = {}
  for raw in file:read("*a"):gmatch("%Z+") do
    requests[#requests + 1] = raw
  end
  file:close()

  -- As many batches as requests, so that each request is sent equally often whatever the depth.
  local depth = tonumber(args[2])
  for i = 0, #requests - 1 do
    local batch = {}
    for j = 1, depth do
      batch[j] = requests[(i * depth + j - 1) % #requests + 1]
    end
    batches[i + 1] = table.concat(batch)
  end

  -- Defining `response` makes wrk hand every response to Lua, which is too slow for a timed run.
  local expected = tonumber(args[3])
  if expected then
    response = function(status)
      if status ~= expected then
        unexpected = unexpected + 1
      end
    end
  end
end

function request()
  asked = asked + 1
  -- wrk asks once before it connects, to check the script.
  if asked == 2 then
    print("started")
    io.stdout:flush()
  end
  return batches[asked % #batches + 1]
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format(
    '{"requests":%d,"microseconds":%d,"broken":%d,"late":%d,"rejected":%d,"unexpected":%d,"p99":%d}',
    summary.requests,
    summary.duration,
    errors.connect + errors.read + errors.write,
    errors.timeout,
    errors.status,
    threads[1]:get("unexpected"),
    latency:percentile(99)
  ))
end
