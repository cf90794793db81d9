-- Works on Game.curry through Neovim's own commands, and writes down what Neovim then shows.

local transcript = {}

local function note(what, text)
  table.insert(transcript, what .. ': ' .. text)
end

local function await(what, found)
  assert(vim.wait(100000, found, 10), 'still waiting for ' .. what)
end

local function lines(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), ' / ')
end

local function session()
  local game = vim.api.nvim_get_current_buf()
  await('an error', function() return #vim.diagnostic.get(game) > 0 end)
  local fault = vim.diagnostic.get(game)[1]
  note('error', vim.fn.getline(fault.lnum + 1):sub(fault.col + 1, fault.end_col))

  vim.ui.select = function(items, options, choose)
    note('action', options.format_item(items[1]))
    choose(items[1])
  end
  vim.fn.search('lenght')
  vim.lsp.buf.code_action()
  await('the fix', function() return #vim.diagnostic.get(game) == 0 end)
  note('fixed', vim.fn.getline(3))

  vim.fn.search('toss', 'b')
  vim.lsp.buf.hover()
  await('the hover', function() return #vim.api.nvim_list_wins() > 1 end)
  local float = vim.api.nvim_list_wins()[2]
  note('hover', lines(vim.api.nvim_win_get_buf(float)))
  vim.api.nvim_win_close(float, true)

  vim.lsp.buf.rename('flip2')
  await('the renaming', function() return vim.fn.getline(3):find('flip2') ~= nil end)
  -- Neovim holds a buffer's changes back until a pause, or a request about that buffer.
  local coins = vim.fn.bufnr('Coins.curry')
  local document = { textDocument = { uri = vim.uri_from_bufnr(coins) } }
  vim.lsp.buf_request_sync(coins, 'textDocument/documentSymbol', document, 100000)
  note('renamed', lines(game) .. ' // ' .. lines(coins))

  local shown
  vim.lsp.handlers['window/showMessage'] = function(_, result) shown = result.message end
  vim.lsp.codelens.refresh()
  await('the lens', function() return #vim.lsp.codelens.get(game) > 0 end)
  vim.fn.cursor(2, 1)
  vim.lsp.codelens.run()
  await('the run', function() return shown ~= nil end)
  note('run', (shown:gsub('\n', ' / ')))

  vim.fn.search('length')
  vim.lsp.buf.definition()
  await('the jump', function() return vim.api.nvim_get_current_buf() ~= game end)
  note('definition', vim.fn.expand('%:t') .. ', at ' .. vim.fn.expand('<cword>'))
end

local has_passed, fault = pcall(session)
if not has_passed then note('failed', fault) end
vim.fn.writefile(transcript, 'transcript')
vim.cmd('qall!')
