-- A load for wrk: of ten requests, two create a post, four list a filtered page with its comments, and four read the latest.
local count, prefix = 0, ""
local threads = 0

function setup(thread)
  threads = threads + 1
  thread:set("thread_number", threads)
end

function init()
  prefix = os.time() .. "-" .. thread_number .. "-"
end

function request()
  count = count + 1
  local headers = { ["X-Tenant"] = "tenant" .. math.floor(count / 10) % 8, ["Content-Type"] = "application/json" }
  if count % 10 < 2 then
    local body = '{"slug":"' .. prefix .. count .. '","title":"Post ' .. count .. '","rank":' .. count % 101 .. ',"tags":["a","b"]}'
    return wrk.format("POST", "/posts", headers, body)
  elseif count % 10 < 6 then
    return wrk.format("GET", "/posts?order=-rank&where=%7B%22rank%22:%7B%22$lt%22:" .. 1 + count % 100 .. "%7D%7D", headers)
  end
  return wrk.format("GET", "/posts?order=-id&size=1", headers)
end
