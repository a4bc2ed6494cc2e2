-- Uses the attached server on the open file, and writes what it saw to seen.json.
local PATIENCE_MS = 15000
local seen = {}

local function ask(method)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 3, character = 23 } }
  local _, response = next(vim.lsp.buf_request_sync(0, method, params, PATIENCE_MS))
  return response.result
end

local finished, failure = pcall(function()
  assert(vim.wait(PATIENCE_MS, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostics came')
  seen.diagnostics = vim.tbl_map(function(item) return { code = item.code, line = item.lnum } end, vim.diagnostic.get(0))
  seen.hover = ask('textDocument/hover').contents.value
  seen.definitions = vim.tbl_map(function(place)
    return (place.range or place.targetSelectionRange).start.line
  end, ask('textDocument/definition'))
  vim.api.nvim_buf_set_text(0, 1, 8, 1, 9, { '7' })
  seen.hoverAfterEdit = ask('textDocument/hover').contents.value
end)
if not finished then seen.error = failure end

vim.fn.writefile({ vim.json.encode(seen) }, 'seen.json')
vim.cmd('qall!')
