-- Works on a program as a user would, through Neovim's own commands. See TestLSPInNeovim.
local patience = 60000

local function await(what, get, want)
  local got
  if not vim.wait(patience, function() got = get(); return vim.deep_equal(got, want) end, 10) then
    error(('%s is %s, but should be %s'):format(what, vim.inspect(got), vim.inspect(want)))
  end
end

-- Lists what Neovim shows of a buffer's errors: the text under each, and its message.
local function errors(buffer)
  return function()
    return vim.tbl_map(function(d)
      local line = vim.api.nvim_buf_get_lines(buffer, d.lnum, d.lnum + 1, false)[1] or ''
      return line:sub(d.col + 1, d.end_col) .. ': ' .. vim.split(d.message, '\n')[1]
    end, vim.diagnostic.get(buffer))
  end
end

local function listed(ask)
  local items
  ask({ on_list = function(list) items = list.items end })
  await('having a list', function() return items ~= nil end, true)
  return items
end

vim.fn.writefile({
  'fn twice(n: int): int { return n + n; }\r',
  'let total = 1;\r',
  'say("😀中"); print(twice(total) + totl);\r',
}, 'toy/a.toy')
vim.cmd.edit('toy/a.toy')
local program = vim.api.nvim_get_current_buf()
assert(vim.bo.fileformat == 'dos')
await('the errors', errors(program), { 'totl: the variable totl is not declared; did you mean total?' })

vim.cmd('normal! 3G$Flia')
await('the errors after a fix', errors(program), {})

vim.fn.search('wice', 'b')
await('the colour', function()
  return vim.tbl_map(function(token) return token.type end, vim.lsp.semantic_tokens.get_at_pos() or {})
end, { 'function' })
vim.lsp.buf.hover()
await('the hover', function()
  local window = vim.b.lsp_floating_preview
  return window and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, false)
end, { 'function twice: (an int) → an int' })
vim.lsp.buf.definition()
await('the cursor', function() return vim.api.nvim_win_get_cursor(0) end, { 1, 3 })

vim.fn.search('total')
assert(#listed(function(options) vim.lsp.buf.references(nil, options) end) == 3)
await('the outline', function()
  return vim.tbl_map(function(item) return item.text:match('^%S+ %w+') end, listed(vim.lsp.buf.document_symbol))
end, { '[Function] twice', '[Variable] total' })
vim.lsp.buf.rename('sum')
await('the renamed line', function() return vim.fn.getline(3) end, 'say("😀中"); print(twice(sum) + sum);')

-- Completion, in a line that does not parse.
vim.fn.append(3, 'print(su')
local at = { textDocument = { uri = vim.uri_from_bufnr(program) }, position = { line = 3, character = 8 } }
local _, reply = next(vim.lsp.buf_request_sync(program, 'textDocument/completion', at, patience))
assert(reply.result[1].label == 'sum', vim.inspect(reply))
vim.fn.setline(4, 'print(1 + true);')
await('the type error', errors(program), { 'true: arithmetic takes ints, but this is a bool' })

-- An unsaved change to a rule rewords that error, and lint sees that the rule's example no longer comes true.
vim.cmd('hide edit toy/typecheck.yaml')
local rules = vim.api.nvim_get_current_buf()
vim.cmd([[silent %s/else "arithmetic takes ints/else "sums take ints/]])
await('the reworded error', errors(program), { 'true: sums take ints, but this is a bool' })
await("lint's findings", function() return #vim.diagnostic.get(rules) end, 1)
assert(vim.fn.getline(vim.diagnostic.get(rules)[1].lnum + 1):find('prove:'))
